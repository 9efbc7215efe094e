// Runs `solve`, `evaluate`, `compare` or `bounds`, and delivers the result.
#pragma once

#include <optional>
#include <string>

#include "cli/model_source.hpp"
#include "cli/standard_output.hpp"

namespace seawall::cli {

struct Arguments {
  ModelSource source;
  Options options;
  std::string decision;
  std::string initial;
  std::string scenario;
  std::string scenarios;
  std::vector<std::string> mappings;
  std::vector<std::string> solver_options;
  std::string json;
  std::string report;
  std::string output = "-";
  bool quiet = false;
  bool statistics = false;
  /// Taken if the result goes there, or else the page.
  std::optional<StandardOutput> standard_output;
};

void answer(const Arguments& arguments);
void give_comparison(const Arguments& arguments);
void give_bounds(const Arguments& arguments);

}  // namespace seawall::cli

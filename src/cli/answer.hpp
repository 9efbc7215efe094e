// Runs `solve`, `evaluate`, `compare` or `bounds`, and delivers the result.
#pragma once

#include <string>

#include "cli/model_source.hpp"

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
};

void answer(const Arguments& arguments);
void give_comparison(const Arguments& arguments);
void give_bounds(const Arguments& arguments);

}  // namespace seawall::cli

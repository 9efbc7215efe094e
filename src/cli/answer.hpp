// Runs the commands that solve, and delivers the result.
#pragma once

#include <optional>
#include <string>

#include "cli/ambiguity_source.hpp"
#include "cli/model_source.hpp"
#include "cli/standard_output.hpp"

namespace seawall::cli {

struct Arguments {
  /// With any expectation.
  [[nodiscard]] Model model(std::vector<std::string>& notes) const {
    return ambiguity.applied_to(source.read(), notes);
  }
  /// Of the files that no output may replace.
  [[nodiscard]] std::vector<std::string> inputs() const;

  ModelSource source;
  AmbiguitySource ambiguity;
  Options options;
  std::string decision;
  std::string initial;
  std::string scenario;
  std::string scenarios;
  std::string rest;
  std::vector<std::string> keep;
  std::vector<std::string> mappings;
  std::vector<std::string> solver_options;
  std::string json;
  std::string report;
  ReportOptions page;
  std::string certificate;
  std::string rule;
  std::string output = "-";
  bool quiet = false;
  bool statistics = false;
  bool explains = false;
  /// Taken if the result goes there, or else the page.
  std::optional<StandardOutput> standard_output;
};

void give_solution(const Arguments& arguments);
void give_evaluation(const Arguments& arguments);
void give_explanation(const Arguments& arguments);
void give_comparison(const Arguments& arguments);
void give_bounds(const Arguments& arguments);

}  // namespace seawall::cli

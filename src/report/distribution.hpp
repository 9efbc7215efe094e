// A worst expectation and its distribution, for the command's summary and for the report.
#pragma once

#include "report/verdict.hpp"

namespace seawall::report {

/// "the mean cost", or "the mean cost of the worst 10% of outcomes".
std::string mean_in_words(const Distribution& distribution, const std::string& quantity);

/// In plain text. The points of most weight come first, and those with no weight are left out.
struct PointLine {
  std::string weight;
  std::string objective;
  std::string sample;
  std::string values;
};
std::vector<PointLine> point_lines(const Distribution& distribution, const Spell& spell);

std::string distribution_section(const Distribution& distribution, const std::string& quantity);

}  // namespace seawall::report

// The words that the command's summary and the report share. They are plain text.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "seawall/result.hpp"

namespace seawall::report {

using Spell = std::function<std::string(double)>;

/// Whether the decision was given, so that `optimal` says nothing of its merit.
bool is_evaluation(const Result& result);

/// Of a comparison, in whole sentences.
struct Verdict {
  std::string costs;
  std::string buys;
  /// Empty if all is proven.
  std::string doubt;
};

Verdict verdict(const Result& result, const Spell& spell);

/// A line of a table with a column for each plan.
struct Pair {
  std::string name;
  std::string nominal;
  std::string robust;
};

std::vector<Pair> costs_of(const Result& result, const Spell& spell);
std::vector<Pair> decisions_of(const Plan& nominal, const Plan& robust, const Spell& spell);
/// Empty unless they were tried on a table of scenarios.
std::vector<Pair> backtests_of(const Result& result, const Spell& spell);

/// The summary of a table of scenarios, as labels and values.
std::vector<std::pair<std::string, std::string>> summary_lines(const Result& result, const Spell& spell);

}  // namespace seawall::report

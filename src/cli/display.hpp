// What the command prints for people.
#pragma once

#include <ostream>

#include "seawall/seawall.hpp"

namespace seawall::cli {

/// Prints a line for each iteration, and a sign of life every few seconds of a long one.
class ProgressLog {
 public:
  explicit ProgressLog(std::ostream& out) : out_(&out) {}
  void operator()(const Progress& progress);

 private:
  std::ostream* out_;
  bool has_heading_ = false;
  double last_line_ = 0;
};

void print_summary(std::ostream& out, const Result& result);
/// A line for each technique that ran.
void print_statistics(std::ostream& out, const Values& statistics);
void print_summary(std::ostream& out, const std::vector<Bound>& bounds);

}  // namespace seawall::cli

// Finds variables over time, by their names.
#pragma once

#include <string>
#include <vector>

#include "seawall/result.hpp"

namespace seawall::report {

/// Variables whose names differ in one running index: evenly spaced numbers, or dates and times.
struct Series {
  /// With `*` for the index, as in `p[coal,*]`.
  std::string pattern;
  /// In the order of the index.
  std::vector<std::string> indices{};
  std::vector<std::string> names{};
};

/// In the order in which they begin. A few values are no series, since a table shows them better.
std::vector<Series> series_in(const Values& values);

/// `ship[1,2]` and `ship_1_2` are of the family `ship`.
std::string family_of(const std::string& name);

}  // namespace seawall::report

// The rows that a spreadsheet adds to a table, such as subtotals. Their numbers give them away, in any language.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/row_labels.hpp"

namespace seawall {

struct SummaryRow {
  Statistic statistic;
  /// Otherwise it may well be data, like a scenario in which two events come together.
  bool is_certain;
  /// Whether it follows all the rows that it sums up.
  bool is_below;
};

/// By their places. All rows have the same length, and each has a label, which may be empty.
std::map<std::size_t, SummaryRow> find_summary_rows(std::span<const std::vector<double>> rows,
                                                    std::span<const std::string> labels);

/// "a total", "an average" and so on.
const char* described(Statistic statistic);

}  // namespace seawall

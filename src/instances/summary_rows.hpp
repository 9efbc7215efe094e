// The rows that a spreadsheet adds to a table of sites, such as Total and Average.
#pragma once

#include <array>
#include <vector>

#include "io/table.hpp"

namespace seawall {

struct SiteRow {
  const TableRow* row;
  /// x, y and demand. In a summary, not a number where the cell holds none.
  std::array<double, 3> numbers;
};

/// Whether the row begins with a word such as Total.
bool has_summary_label(const TableRow& row);

/// Takes out each row whose label and numbers agree that it sums up the sites. Throws InputError where only one of
/// the two says so.
void drop_summaries(std::vector<SiteRow>& rows, const std::string& file);

}  // namespace seawall

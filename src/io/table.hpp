// CSV as spreadsheets save it: commas, semicolons or tabs, quotes, and blank rows.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace seawall {

struct TableRow {
  std::vector<std::string> cells;
  int line;
};

struct Table {
  /// Throws InputError if the cell holds no number, or one that could be read in two ways.
  [[nodiscard]] double number(const TableRow& row, const TableRow& headings, std::size_t place) const;

  std::string file;
  char separator = ',';
  /// Without the blank ones.
  std::vector<TableRow> rows{};
};

Table read_table(std::string_view text, const std::string& file);

}  // namespace seawall

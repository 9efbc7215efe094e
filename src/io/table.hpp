// CSV as spreadsheets save it: commas, semicolons, tabs or bars, quotes, and blank rows.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/numerals.hpp"

namespace seawall {

inline constexpr std::string_view separators = ",;\t|";

struct TableRow {
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells;
  int line;
  /// Whether a quote is opened and never closed.
  bool open_quote = false;
};

/// Without the blank ones.
std::vector<TableRow> split_rows(std::string_view text, char separator);

/// Where the first row ends, whatever the separator. A quoted cell may hold line breaks.
std::size_t row_length(std::string_view text);

struct Table {
  /// Throws InputError if the cell holds no number, or one that could be read in two ways.
  [[nodiscard]] double number(const TableRow& row, const TableRow& headings, std::size_t place) const;

  std::string file;
  char separator = ',';
  std::vector<TableRow> rows{};
  Numerals numerals{};
};

/// The headings that are sought help to tell the separator. The numerals have learnt nothing yet.
Table read_table(std::string_view text, const std::string& file, std::span<const std::string> headings);

}  // namespace seawall

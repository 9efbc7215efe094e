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
  std::vector<std::string> cells{};
  int line = 0;
  /// Whether a quote is opened and never closed.
  bool open_quote = false;
};

/// One row at a time, since a cell takes far more memory than its text. A copy goes on from the same place.
class RowReader {
 public:
  RowReader(std::string_view text, char separator, const std::string& file, int line = 1)
      : rest_(text), separator_(separator), file_(&file), line_(line) {}

  /// Passes over blank rows, and returns false at the end. Throws InputError for a row of too many cells.
  bool next(TableRow& row);

 private:
  void split_row(TableRow& row);

  std::string_view rest_;
  char separator_;
  const std::string* file_;
  int line_;
};

/// Where the first row ends, whatever the separator. A quoted cell may hold line breaks.
std::size_t row_length(std::string_view text);

struct Table {
  [[nodiscard]] RowReader rows() const { return {text, separator, file}; }
  /// Throws InputError if the cell holds no number, or one that could be read in two ways.
  [[nodiscard]] double number(const TableRow& row, const TableRow& headings, std::size_t place) const;

  std::string_view text;
  std::string file;
  char separator = ',';
  Numerals numerals{};
};

/// The headings that are sought help to tell the separator. The numerals have learnt nothing yet.
Table read_table(std::string_view text, const std::string& file, std::span<const std::string> headings);

}  // namespace seawall

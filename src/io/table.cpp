#include "io/table.hpp"

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {

std::vector<TableRow> split_rows(std::string_view text, char separator) {
  std::vector<TableRow> rows;
  TableRow row{.cells = {""}, .line = 1};
  int line = 1;
  bool quoted = false;
  for (std::size_t k = 0; k <= text.size(); ++k) {
    const bool at_end = k == text.size();
    const char letter = at_end ? '\n' : text[k];
    line += letter == '\n' ? 1 : 0;
    if (letter == '"' && (quoted || row.cells.back().empty())) {
      const bool doubled = quoted && text.substr(k).starts_with("\"\"");
      if (doubled) row.cells.back() += text[++k];
      quoted = doubled || !quoted;
    } else if (!at_end && (quoted || (letter != separator && letter != '\n'))) {
      if (!is_space(letter) || !row.cells.back().empty()) row.cells.back() += letter;
    } else if (letter == separator) {
      row.cells.emplace_back();
    } else {
      for (std::string& cell : row.cells) cell = std::string(trimmed(cell));
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      row.open_quote = quoted;
      if (!row.cells.empty()) rows.push_back(std::move(row));
      row = {.cells = {""}, .line = line};
    }
  }
  return rows;
}

std::size_t row_length(std::string_view text) {
  const std::size_t line_length = std::min(text.size(), text.find('\n'));
  bool cell_begins = true;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '\n') return k;
    if (text[k] == '"' && cell_begins) {
      k = text.find('"', k + 1);
      if (k == std::string_view::npos) return line_length;
      // A doubled quote closes the cell and opens it again.
      cell_begins = text.substr(k + 1).starts_with('"');
    } else if (text[k] != ' ') {
      cell_begins = separators.find(text[k]) != std::string_view::npos;
    }
  }
  return text.size();
}

Table read_table(std::string_view text, const std::string& file, std::span<const std::string> headings) {
  // The separator shows the headings, and splits the most rows. On a tie it is no comma, since commas may be decimal.
  Table table{.file = file};
  const auto rows_split = [](const std::vector<TableRow>& rows) {
    return std::ranges::count_if(rows, [](const TableRow& row) { return row.cells.size() > 1; });
  };
  const auto is_headed = [&](const std::vector<TableRow>& rows) {
    return std::ranges::any_of(rows, [&](const TableRow& row) {
      return std::ranges::all_of(headings, [&](const std::string& name) {
        return std::ranges::count(row.cells, lowercase(name), lowercase) > 0;
      });
    });
  };
  for (const char separator : separators) {
    if (separator != ',' && text.find(separator) == std::string_view::npos) continue;
    std::vector<TableRow> rows = split_rows(text, separator);
    if (is_headed(table.rows) && !is_headed(rows)) continue;
    const bool alone_is_headed = is_headed(rows) && !is_headed(table.rows);
    if (separator == ',' || alone_is_headed || (rows_split(rows) > 1 && rows_split(rows) + 1 >= rows_split(table.rows)))
      table = {.file = file, .separator = separator, .rows = std::move(rows)};
  }
  for (const TableRow& row : table.rows) {
    if (row.open_quote) refuse_at(file, row.line, "a quote in this row is never closed; close it, or remove it");
  }
  return table;
}

double Table::number(const TableRow& row, const TableRow& headings, std::size_t place) const {
  if (row.cells.size() > headings.cells.size()) {
    refuse_at(file, row.line,
              "this row has more cells than there are headings; quote any cell that holds the separator");
  }
  return numerals.read(place < row.cells.size() ? row.cells[place] : "", separator, file, row.line,
                       headings.cells[place]);
}

}  // namespace seawall

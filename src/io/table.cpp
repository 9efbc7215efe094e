#include "io/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

std::vector<TableRow> split_rows(std::string_view text, char separator) {
  std::vector<TableRow> rows;
  TableRow row{.cells = {""}, .line = 1};
  int line = 1;
  bool quoted = false;
  for (std::size_t k = 0; k <= text.size(); ++k) {
    const bool at_end = k == text.size();
    const char letter = at_end ? '\n' : text[k];
    line += letter == '\n' ? 1 : 0;
    if (letter == '"' && (quoted || trimmed(row.cells.back()).empty())) {
      const bool doubled = quoted && text.substr(k).starts_with("\"\"");
      if (doubled) row.cells.back() += text[++k];
      quoted = doubled || !quoted;
    } else if (!at_end && (quoted || (letter != separator && letter != '\n'))) {
      row.cells.back() += letter;
    } else if (letter == separator) {
      row.cells.emplace_back();
    } else {
      for (std::string& cell : row.cells) cell = std::string(trimmed(cell));
      if (!std::ranges::all_of(row.cells, &std::string::empty)) rows.push_back(row);
      row = {.cells = {""}, .line = line};
    }
  }
  return rows;
}

}  // namespace

Table read_table(std::string_view text, const std::string& file) {
  // The separator splits the most rows. On a tie it is no comma, since commas may be decimal.
  Table table{.file = file, .rows = split_rows(text, ',')};
  const auto rows_split = [](const std::vector<TableRow>& rows) {
    return std::ranges::count_if(rows, [](const TableRow& row) { return row.cells.size() > 1; });
  };
  for (const char separator : {';', '\t'}) {
    std::vector<TableRow> rows = split_rows(text, separator);
    if (rows_split(rows) > 0 && rows_split(rows) + 1 >= rows_split(table.rows))
      table = {.file = file, .separator = separator, .rows = std::move(rows)};
  }
  return table;
}

double Table::number(const TableRow& row, const TableRow& headings, std::size_t place) const {
  const auto beyond =
      row.cells.begin() + static_cast<std::ptrdiff_t>(std::min(row.cells.size(), headings.cells.size()));
  if (!std::all_of(beyond, row.cells.end(), [](const std::string& cell) { return cell.empty(); })) {
    refuse_at(file, row.line,
              "this row has more cells than there are headings; quote any cell that holds the separator");
  }
  const std::string cell = place < row.cells.size() ? row.cells[place] : "";
  std::string plain = cell;
  const std::size_t comma = plain.find(',');
  // In 1,234 the comma may part the thousands, unless semicolons show that commas are decimal.
  const bool may_be_thousands = separator != ';' && plain.size() - comma == 4;
  if (comma != std::string::npos && !may_be_thousands) plain[comma] = '.';
  const std::optional<double> value = to_number(plain);
  if (!value) {
    refuse_at(
        file, row.line,
        fmt::format("{} is \"{}\", which is not plainly a number; write it with a decimal point and no other marks",
                    headings.cells[place], cell));
  }
  return *value;
}

}  // namespace seawall

#include "io/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/encoding.hpp"
#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

// How a text looks if it is split at one separator.
struct Survey {
  std::size_t rows_split = 0;
  bool is_headed = false;
  /// 0 if every quote is closed.
  int line_of_open_quote = 0;
};

Survey survey_of(RowReader rows, const NameSet& headings) {
  Survey survey;
  for (TableRow row; rows.next(row);) {
    if (row.cells.size() > 1) ++survey.rows_split;
    if (row.open_quote) survey.line_of_open_quote = row.line;
    if (survey.is_headed || row.cells.size() < headings.size()) continue;
    NameSet found;
    for (const std::string& cell : row.cells) {
      if (const auto heading = headings.find(lowercase(cell)); heading != headings.end()) found.insert(*heading);
    }
    survey.is_headed = found.size() == headings.size();
  }
  return survey;
}

}  // namespace

bool RowReader::next(TableRow& row) {
  row.cells.clear();
  while (row.cells.empty() && !rest_.empty()) split_row(row);
  return !row.cells.empty();
}

void RowReader::split_row(TableRow& row) {
  row.line = line_;
  std::string cell;
  std::size_t place = 0;
  const auto end_cell = [&] {
    if (++place > most_parts) {
      refuse_at(
          *file_, row.line,
          fmt::format("this row has more than the limit of {} cells; check that it is the right file", most_parts));
    }
    if (cell.empty()) return;
    row.cells.resize(place - 1);
    row.cells.emplace_back(trimmed(cell));
    cell.clear();
  };
  bool quoted = false;
  while (!rest_.empty()) {
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    line_ += letter == '\n' ? 1 : 0;
    if (letter == '"' && quoted && rest_.starts_with('"')) {
      cell += letter;
      rest_.remove_prefix(1);
    } else if (letter == '"' && (quoted || cell.empty())) {
      quoted = !quoted;
    } else if (!quoted && letter == '\n') {
      break;
    } else if (!quoted && letter == separator_) {
      end_cell();
    } else if (!is_space(letter) || !cell.empty()) {
      cell += letter;
    }
  }
  end_cell();
  row.open_quote = quoted;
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
  NameSet sought;
  for (const std::string& name : headings) sought.insert(lowercase(plain_name(name)));
  // The separator shows the headings, and splits the most rows. On a tie it is no comma, since commas may be decimal.
  Table table{.text = text, .file = file};
  Survey best = survey_of(table.rows(), sought);
  for (const char separator : separators) {
    if (separator == ',' || text.find(separator) == std::string_view::npos) continue;
    const Survey survey = survey_of({text, separator, file}, sought);
    const bool splits_more = survey.rows_split > 1 && survey.rows_split + 1 >= best.rows_split;
    if (survey.is_headed == best.is_headed ? !splits_more : best.is_headed) continue;
    table.separator = separator;
    best = survey;
  }
  if (best.line_of_open_quote > 0)
    refuse_at(file, best.line_of_open_quote, "a quote in this row is never closed; close it, or remove it");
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

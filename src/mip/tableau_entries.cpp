#include "mip/tableau_entries.hpp"

#include <span>

namespace seawall {

TableauEntries::TableauEntries(const Program& lp)
    : columns_(lp.columns.size(), std::vector<double>(lp.rows.size())), row_(lp.columns.size()) {
  for (std::size_t row = 0; row < lp.rows.size(); ++row) {
    for (const Term& term : lp.rows[row].body.terms) columns_[term.column][row] += term.coefficient;
  }
}

const std::vector<double>& TableauEntries::row(std::size_t row) {
  for (std::size_t column = 0; column < row_.size(); ++column) row_[column] = columns_[column][row];
  for (const Pivot& pivot : std::span(pivots_).first(noted_)) {
    if (pivot.row == row) std::ranges::fill(row_, 0);
    row_[pivot.column] = 0;
    add_multiple(row_, pivot.of_columns, -pivot.of_rows[row]);
  }
  return row_;
}

const std::vector<double>& TableauEntries::column(std::size_t column) {
  if (noted_ == 0) return columns_[column];
  column_ = columns_[column];
  for (const Pivot& pivot : std::span(pivots_).first(noted_)) {
    if (pivot.column == column) std::ranges::fill(column_, 0);
    column_[pivot.row] = 0;
    add_multiple(column_, pivot.of_rows, -pivot.of_columns[column]);
  }
  return column_;
}

void TableauEntries::pivot(std::size_t row, std::size_t column, bool only_note) {
  constexpr double negligible = 1e-13;
  if (noted_ == pivots_.size()) pivots_.emplace_back();
  Pivot& pivot = pivots_[noted_];
  pivot.row = row;
  pivot.column = column;
  pivot.of_rows = noted_ == 0 ? columns_[column] : column_;
  pivot.of_columns = row_;
  const double inverse = 1 / row_[column];
  for (double& one : pivot.of_rows) one = (std::abs(one) < negligible ? 0 : one) * inverse;
  for (double& one : pivot.of_columns) one = std::abs(one) < negligible ? 0 : one;
  pivot.of_rows[row] = inverse;
  pivot.of_columns[column] = -1;
  if (only_note) {
    ++noted_;
    return;
  }
  std::ranges::fill(columns_[column], 0);
  for (std::size_t other = 0; other < columns_.size(); ++other) {
    columns_[other][row] = 0;
    add_multiple(columns_[other], pivot.of_rows, -pivot.of_columns[other]);
  }
}

}  // namespace seawall

#include "mip/big_rows.hpp"

namespace seawall {

BigRows::BigRows(const Program& program) : program_(&program) {
  if (program.is_lp()) return;
  for (int number = 0; const Relation& row : program.rows) {
    double unit = 0;
    for (const auto& [column, coefficient] : row.body.terms) {
      if (!program.columns[column].integer) unit = std::max(unit, std::abs(coefficient));
    }
    const auto big = [&](const Term& term) { return is_big(term, unit); };
    if (!row.equation && unit > 0 && std::ranges::any_of(row.body.terms, big)) {
      rows_.push_back({.number = number, .unit = unit});
    }
    ++number;
  }
}

bool BigRows::is_big(const Term& term, double unit) const {
  constexpr double big = 1e6;
  return program_->columns[term.column].integer && std::abs(term.coefficient) > big * unit &&
         std::isfinite(lowest_end(term, program_->columns));
}

Linear BigRows::body_of(const BigRow& row, double reach) const {
  Linear body = program_->rows[row.number].body;
  double given_back = 0;
  for (Term& term : body.terms) {
    if (!is_big(term, row.unit)) continue;
    const double end = lowest_end(term, program_->columns);
    body.constant += term.coefficient * end;
    term.coefficient = std::clamp(term.coefficient, -reach * row.unit, reach * row.unit);
    given_back += term.coefficient * end;
  }
  body.constant -= given_back;
  body.compact();
  return body;
}

Program BigRows::lowered(double reach) const {
  Program program = *program_;
  for (const BigRow& row : rows_) program.rows[row.number].body = body_of(row, reach);
  return program;
}

// No row's need is negative, so their sum bounds each.
std::optional<Program> BigRows::reach_needed(double ceiling) const {
  Program program = *program_;
  program.relax();
  Linear total;
  for (const BigRow& row : rows_) {
    const Linear tightest = body_of(row, 0);
    const double most = std::max(0.0, program.range(tightest).upper);
    if (most == infinity) return std::nullopt;
    total.add(most - tightest, 1 / row.unit);
    program.rows[row.number] = {};
  }
  if (ceiling < infinity) program.require(program.objective <= ceiling);
  program.maximize(total);
  return program;
}

}  // namespace seawall

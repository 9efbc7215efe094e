#include "mip/program.hpp"

namespace seawall {

Linear Program::add_variable(Domain domain) {
  if (domain.lower == domain.upper) return domain.lower;
  columns.push_back(domain);
  return Linear::of(static_cast<int>(columns.size()) - 1);
}

int Program::require(Relation row) {
  row.body.compact();
  rows.push_back(std::move(row));
  return static_cast<int>(rows.size()) - 1;
}

void Program::minimize(Linear expression) {
  objective = std::move(expression);
  objective.compact();
}

Interval Program::range(Linear expression) const {
  expression.compact();
  return seawall::range(expression, columns);
}

int Program::integers() const { return static_cast<int>(std::ranges::count_if(columns, &Domain::integer)); }

std::size_t Program::size() const {
  std::size_t total = rows.size() + columns.size();
  for (const Relation& row : rows) total += row.body.terms.size();
  return total;
}

Program Program::with_integers_at(const Point& point) const {
  Program fixed = *this;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const double value = std::round(point[column]);
    if (columns[column].integer) fixed.columns[column] = {.lower = value, .upper = value};
  }
  return fixed;
}

Point Program::reduced_costs(const std::vector<double>& duals) const {
  Point costs(columns.size());
  for (const Term& term : objective.terms) costs[term.column] += term.coefficient;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (duals[row] == 0) continue;
    for (const Term& term : rows[row].body.terms) costs[term.column] -= duals[row] * term.coefficient;
  }
  return costs;
}

Program Program::relaxed() const {
  Program lp = *this;
  lp.relax();
  return lp;
}

Program Program::rays() const {
  Program cone = relaxed();
  for (Domain& domain : cone.columns)
    domain = {.lower = std::isinf(domain.lower) ? -1.0 : 0.0, .upper = std::isinf(domain.upper) ? 1.0 : 0.0};
  for (Relation& row : cone.rows) row.body.constant = 0;
  cone.objective.constant = 0;
  return cone;
}

void Program::relax() {
  nonconvex.clear();
  for (Domain& column : columns) column.integer = false;
}

}  // namespace seawall

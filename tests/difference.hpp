#pragma once

#include <map>
#include <string>

#include "model/model_data.hpp"

namespace seawall {

/// What differs between two models, apart from the order of the variables and the names of the rows. Empty if nothing.
inline std::string difference(const Model& first_model, const Model& second_model) {
  const ModelData& first = ModelData::of(first_model);
  const ModelData& second = ModelData::of(second_model);
  if (first.variables.size() != second.variables.size()) return "the number of variables";
  if (first.rows.size() != second.rows.size() || first.maximizes != second.maximizes) return "the rows or the sense";
  Binding renumbered;
  for (const Variable& variable : first.variables) {
    if (!second.column_by_name.contains(variable.name())) return variable.name();
    const int column = second.column_by_name.at(variable.name());
    const Domain domain = second.variables[column].domain();
    if (second.determined.contains(column) != first.determined.contains(static_cast<int>(renumbered.size())) ||
        second.stage(column) != variable.stage() || domain.lower != variable.domain().lower ||
        domain.upper != variable.domain().upper || domain.integer != variable.domain().integer)
      return variable.name();
    const auto nominal = [](const ModelData& of, int own) {
      return of.nominal.contains(own) ? of.nominal.at(own) : infinity;
    };
    if (nominal(second, column) != nominal(first, static_cast<int>(renumbered.size()))) return variable.name();
    const auto period = [](const ModelData& of, int own) { return of.periods.contains(own) ? of.periods.at(own) : -1; };
    if (period(second, column) != period(first, static_cast<int>(renumbered.size()))) return variable.name();
    renumbered.push_back(Linear::of(column));
  }
  // MPS gives the far side of a range as a sum.
  const auto near = [](double a, double b) {
    return a == b || std::abs(a - b) <= 1e-15 * std::min(std::abs(a), std::abs(b));
  };
  const auto same = [&](ModelRow row, const ModelRow& other) {
    row.substitute(renumbered);
    row.body.add(other.body, -1).compact();
    const auto condition = [](const ModelRow& of) {
      return of.condition ? std::pair(of.condition->column, of.condition->value) : std::pair(-1, false);
    };
    return !row.body.holds([](int) { return true; }) && row.body.linear.constant == 0 && row.owner == other.owner &&
           near(row.lower, other.lower) && near(row.upper, other.upper) && condition(row) == condition(other);
  };
  for (std::size_t k = 0; k < first.rows.size(); ++k) {
    if (!same(first.rows[k], second.rows[k])) return "row " + first.rows[k].name;
  }
  return same(first.objective, second.objective) ? "" : "the objective";
}

}  // namespace seawall

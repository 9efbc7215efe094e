#include "io/pseudo_variables.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "io/text.hpp"

namespace seawall {
namespace {

bool defines_one(const Draft& draft, const ModelRow& row) {
  const std::vector<Term>& terms = row.body.linear.terms;
  return row.name == "c_e_ONE_VAR_CONSTANT" && terms.size() == 1 && terms.front().coefficient == 1 &&
         draft.variables[terms.front().column].name == "ONE_VAR_CONSTANT" && row.body.products.empty() &&
         row.body.linear.constant == 0 && !row.condition && row.lower == 1 && row.upper == 1;
}

// Of Gurobi, Pyomo, PuLP and idol.
bool is_constant(const DraftVariable& variable) {
  const auto [lower, upper, integer] = variable.domain;
  if (lower != upper || !std::isfinite(lower) || integer) return false;
  if (variable.name == "Constant" || variable.name == "ONE_VAR_CONSTANT") return lower == 1;
  return variable.name == "__dummy" || variable.name == "__constant";
}

// In how many terms each variable stands. A product or a condition counts as several.
std::vector<int> uses_of(const Draft& draft) {
  std::vector<int> uses(draft.variables.size());
  const auto count = [&](const ModelRow& row) {
    row.body.differentiate([&](int column, const Linear& slope) { uses[column] += slope.terms.empty() ? 1 : 2; });
    if (row.condition) uses[row.condition->column] += 2;
  };
  for (const ModelRow& row : draft.rows) count(row);
  count(draft.objective);
  return uses;
}

// GLPK numbers it by its row.
bool is_glpk_range(std::string_view name) {
  constexpr std::string_view prefix = "~r_";
  return name.starts_with(prefix) && name != prefix && std::ranges::all_of(name.substr(prefix.size()), is_digit);
}

// CPLEX and Gurobi write `1 <= x <= 3` as `r: x - Rgr = 1` with `Rgr <= 2`. Each such variable gets the value 0.
void widen_ranges(Draft& draft, std::map<int, double>& values) {
  const auto range_like = [](const DraftVariable& variable) {
    return (variable.name.starts_with("Rg") || variable.name.starts_with("MPS_Rg") || is_glpk_range(variable.name)) &&
           !variable.domain.integer && variable.domain.lower <= variable.domain.upper;
  };
  if (std::ranges::none_of(draft.variables, range_like)) return;
  const std::vector<int> uses = uses_of(draft);
  for (DraftRow& row : draft.rows) {
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      const DraftVariable& variable = draft.variables[column];
      if (row.lower != row.upper || uses[column] != 1 || !range_like(variable)) continue;
      if (variable.name == "Rg" + row.name || variable.name == "MPS_Rg" + row.name || is_glpk_range(variable.name)) {
        const Interval reach = Interval{.lower = coefficient, .upper = coefficient} * range(variable.domain);
        row.lower -= reach.upper;
        row.upper -= reach.lower;
        values[column] = 0;
      } else if (variable.stage == Stage::first_stage) {
        draft.warn(row.line, fmt::format("{} is read as a decision; if it is the range of row {}, name it Rg{}",
                                         variable.name, row.name, row.name));
      }
    }
  }
}

}  // namespace

bool has_pseudo_name(const std::string& name, const NameSet& rows) {
  const auto is_range = [&](std::string_view prefix) {
    return name.starts_with(prefix) && rows.contains(name.substr(prefix.size()));
  };
  return is_constant({.name = name, .domain = {.lower = 1, .upper = 1}}) || is_range("Rg") || is_range("MPS_Rg") ||
         is_glpk_range(name);
}

void fold_pseudo_variables(Draft& draft) {
  std::map<int, double> values;
  std::erase_if(draft.rows, [&](const ModelRow& row) {
    if (!defines_one(draft, row)) return false;
    Domain& domain = draft.variables[row.body.linear.terms.front().column].domain;
    if (domain.lower > 1 || domain.upper < 1) return false;
    domain = {.lower = 1, .upper = 1};
    return true;
  });
  for (int column = 0; const DraftVariable& variable : draft.variables) {
    if (is_constant(variable)) values[column] = variable.domain.lower;
    ++column;
  }
  for (const ModelRow& row : draft.rows) {
    if (row.condition) values.erase(row.condition->column);
  }
  widen_ranges(draft, values);
  if (values.empty()) return;

  Binding renumbered;
  draft.column_by_name.clear();
  for (DraftVariable& variable : std::exchange(draft.variables, {})) {
    if (const auto value = values.find(static_cast<int>(renumbered.size())); value != values.end()) {
      renumbered.emplace_back(value->second);
      draft.folded.insert(std::move(variable.name));
      continue;
    }
    const int column = static_cast<int>(draft.variables.size());
    renumbered.push_back(Linear::of(column));
    draft.column_by_name[variable.name] = column;
    draft.variables.push_back(std::move(variable));
  }
  for (DraftRow& row : draft.rows) row.substitute(renumbered);
  draft.objective.substitute(renumbered);
}

}  // namespace seawall

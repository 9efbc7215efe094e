#include "form/budget_set.hpp"

#include <map>
#include <utility>

#include "form/classify.hpp"
#include "mip/partition.hpp"
#include "mip/tolerances.hpp"
#include "mip/unimodular.hpp"

namespace seawall {
namespace {

// A row of the set, with each u as the share of its way from the nominal bound, and coefficients of 1 or -1.
struct UnitRow {
  int number;
  Linear body;
  bool equation;
};

std::optional<UnitRow> unit_row(const Form& form, int number, const Binding& in_shares) {
  Linear body = compose(form.set[number].body.linear, in_shares);
  if (body.terms.empty()) return std::nullopt;
  body = (1 / std::abs(body.terms.front().coefficient)) * body;
  for (Term& term : body.terms) {
    if (std::abs(std::abs(term.coefficient) - 1) > tolerance::rounding) return std::nullopt;
    term.coefficient = std::round(term.coefficient);
  }
  return UnitRow{.number = number, .body = std::move(body), .equation = form.set[number].equation};
}

// Whether they are budgets, of which any two are nested or apart. The longest come first.
bool are_nested(const std::vector<UnitRow>& rows) {
  std::map<int, int> innermost;
  for (const UnitRow& row : rows) {
    const int around = innermost.try_emplace(row.body.terms.front().column, -1).first->second;
    for (const Term& term : row.body.terms) {
      int& own = innermost.try_emplace(term.column, -1).first->second;
      if (row.equation || term.coefficient > 0 || std::exchange(own, row.number) != around) return false;
    }
  }
  return true;
}

// For rows that hang together. False if their vertices are not known.
bool add_component(const Form& form, const std::vector<int>& numbers, const Binding& in_shares,
                   const std::vector<bool>& factor, ZeroOneVertices& known) {
  const auto holds = [&](const auto& test) {
    return std::ranges::any_of(numbers, [&](int number) { return form.set[number].body.holds(test); });
  };
  if (!holds([&](int column) { return !form.box[column].integer; })) return true;
  // Held between its bounds, such an integer would leave the continuous u a fraction of a budget.
  const auto is_held_between = [&](int column) {
    return factor[column] && form.box[column].integer && range(form.box[column]).width() > 1;
  };
  if (holds(is_held_between)) return false;
  std::vector<UnitRow> rows;
  for (const int number : numbers) {
    std::optional<UnitRow> row = unit_row(form, number, in_shares);
    if (!row) return false;
    rows.push_back(std::move(*row));
  }
  std::ranges::stable_sort(rows, std::greater(), [](const UnitRow& row) { return row.body.terms.size(); });
  const auto whole = [](const UnitRow& row) {
    return std::abs(row.body.constant - std::round(row.body.constant)) <= tolerance::rounding;
  };
  if (!std::all_of(rows.begin() + 1, rows.end(), whole)) return false;
  if (whole(rows.front())) {
    std::vector<Linear> matrix;
    for (const UnitRow& row : rows) matrix.push_back(row.body);
    return are_nested(rows) || is_recognisably_unimodular(matrix);
  }
  if (!are_nested(rows) || holds([&](int column) { return form.box[column].integer; })) return false;
  const double budget = rows.front().body.constant;
  known.fractional.push_back({.row = rows.front().number, .fraction = budget - std::floor(budget)});
  return true;
}

}  // namespace

std::vector<std::optional<double>> nominal_values(const Form& at_x) {
  std::vector<bool> held_up(at_x.box.size());
  std::vector<bool> held_down(at_x.box.size());
  for (const Row& row : at_x.set) {
    for (const Term& term : row.body.linear.terms) {
      if (row.equation || term.coefficient > 0) held_up[term.column] = true;
      if (row.equation || term.coefficient < 0) held_down[term.column] = true;
    }
  }
  std::vector<std::optional<double>> values(at_x.box.size());
  for (const int column : at_x.u) {
    if (!held_down[column]) values[column] = at_x.box[column].upper;
    if (!held_up[column]) values[column] = at_x.box[column].lower;
  }
  return values;
}

double far_bound(const Domain& domain, double value) {
  return domain.upper - value > value - domain.lower ? domain.upper : domain.lower;
}

std::optional<ZeroOneVertices> zero_one_vertices(const Form& at_x) {
  const std::vector<std::optional<double>> nominal = nominal_values(at_x);
  Binding in_shares(at_x.box.size());
  for (const int column : at_x.u) {
    const double start = nominal[column].value_or(at_x.box[column].lower);
    in_shares[column] = start + (far_bound(at_x.box[column], start) - start) * Linear::of(column);
  }
  Partition partition(at_x.box.size());
  for (const Row& row : at_x.set) {
    for (const Term& term : row.body.linear.terms) partition.join(term.column, row.body.linear.terms.front().column);
  }
  std::map<int, std::vector<int>> components;
  for (int number = 0; std::cmp_less(number, at_x.set.size()); ++number) {
    const std::vector<Term>& terms = at_x.set[number].body.linear.terms;
    if (!terms.empty()) components[partition.root(terms.front().column)].push_back(number);
  }
  const std::vector<bool> factor = factors_of(at_x);
  ZeroOneVertices known;
  for (const auto& [root, numbers] : components) {
    if (!add_component(at_x, numbers, in_shares, factor, known)) return std::nullopt;
  }
  return known;
}

}  // namespace seawall

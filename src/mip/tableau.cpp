#include "mip/tableau.hpp"

#include <array>
#include <numeric>
#include <utility>

namespace seawall {
namespace {

constexpr double leeway = tolerance::rounding / 2;
constexpr double least_pivot = 1e-7;
constexpr double negligible = 1e-13;
// Stands in for a missing bound, so that every basis is dual feasible.
constexpr double far = 1e7;

void add_multiple(std::vector<double>& sum, const std::vector<double>& other, double factor) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * other[k];
}

}  // namespace

bool Tableau::fits(std::size_t rows, std::size_t columns) {
  constexpr std::size_t most_entries = 100'000;
  // Without bound flips in the ratio test, a long and thin LP takes a pivot for each column.
  constexpr std::size_t longest_side = 2'000;
  return rows * columns <= most_entries && std::max(rows, columns) <= longest_side;
}

Tableau::Tableau(const Program& lp)
    : variables_(lp.columns.size() + lp.rows.size()),
      basic_(lp.rows.size()),
      nonbasic_(lp.columns.size()),
      entries_(lp.columns.size(), std::vector<double>(lp.rows.size())),
      reduced_costs_(lp.columns.size()),
      basic_values_(lp.rows.size()) {
  std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
  std::iota(basic_.begin(), basic_.end(), nonbasic_.size());
  for (std::size_t row = 0; row < basic_.size(); ++row) {
    for (const Term& term : lp.rows[row].body.terms) entries_[term.column][row] += term.coefficient;
  }
}

Solution Tableau::solve(const Program& lp) {
  load(lp);
  place_nonbasics();
  Solution solution;
  std::int64_t pivots = 0;
  for (bool is_placed_again = false; std::cmp_less(pivots, 2 * variables_.size());) {
    if (const std::optional<std::size_t> row = leaving_row()) {
      const std::optional<std::size_t> column = entering_column(*row);
      if (!column) {
        solution = ray(*row);
        break;
      }
      pivot(*row, *column);
      ++pivots;
    } else if (std::ranges::none_of(nonbasic_, [&](std::size_t k) { return std::abs(variables_[k].value) == far; })) {
      solution = optimum();
      break;
    } else if (std::exchange(is_placed_again, true) || !place_nonbasics()) {
      break;
    }
  }
  solution.iterations = pivots;
  return solution;
}

void Tableau::load(const Program& lp) {
  std::vector<double> costs(lp.columns.size());
  for (const Term& term : lp.objective.terms) costs[term.column] += term.coefficient;
  bool has_new_costs = false;
  for (std::size_t k = 0; k < costs.size(); ++k) {
    has_new_costs = has_new_costs || costs[k] != variables_[k].cost;
    variables_[k] = {
        .lower = lp.columns[k].lower, .upper = lp.columns[k].upper, .cost = costs[k], .value = variables_[k].value};
  }
  for (std::size_t k = costs.size(); const Relation& row : lp.rows) {
    variables_[k].lower = -row.body.constant;
    variables_[k++].upper = row.equation ? -row.body.constant : infinity;
  }
  if (!has_new_costs) return;
  std::vector<double> basic_costs;
  for (const std::size_t k : basic_) basic_costs.push_back(variables_[k].cost);
  for (std::size_t column = 0; column < nonbasic_.size(); ++column) {
    reduced_costs_[column] = std::inner_product(basic_costs.begin(), basic_costs.end(), entries_[column].begin(),
                                                variables_[nonbasic_[column]].cost);
  }
}

// Each goes to the bound that its reduced cost points to. False if one of them has no such bound.
bool Tableau::place_nonbasics() {
  std::ranges::fill(basic_values_, 0);
  bool all_bounded = true;
  for (std::size_t column = 0; column < nonbasic_.size(); ++column) {
    auto& [lower, upper, cost, value] = variables_[nonbasic_[column]];
    if (std::abs(reduced_costs_[column]) > leeway) {
      value = reduced_costs_[column] > 0 ? lower : upper;
    } else if (value != upper) {
      value = std::isfinite(lower) ? lower : (std::isfinite(upper) ? upper : 0);
    }
    if (std::isinf(value)) {
      value = std::copysign(far, value);
      all_bounded = false;
    }
    move_basics(column, value);
  }
  return all_bounded;
}

void Tableau::move_basics(std::size_t column, double step) {
  if (step != 0) add_multiple(basic_values_, entries_[column], step);
}

// How far the row's basic variable must move to come within its bounds.
double Tableau::miss(std::size_t row) const {
  const Variable& variable = variables_[basic_[row]];
  return std::max(variable.lower, std::min(basic_values_[row], variable.upper)) - basic_values_[row];
}

// By the steepest edge.
std::optional<std::size_t> Tableau::leaving_row() const {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < basic_.size(); ++row) {
    if (std::abs(miss(row)) > leeway) rows.push_back(row);
  }
  if (rows.empty()) return std::nullopt;
  constexpr std::size_t most_priced = 6;
  const auto last = rows.begin() + static_cast<std::ptrdiff_t>(std::min(most_priced, rows.size()));
  std::ranges::partial_sort(rows, last, {}, [&](std::size_t row) { return std::pair(-std::abs(miss(row)), row); });
  if (rows.size() == 1) return rows.front();
  rows.erase(last, rows.end());
  rows.resize(most_priced, rows.front());
  std::array<double, most_priced> squares{};
  for (const std::vector<double>& column : entries_) {
    for (std::size_t k = 0; k < most_priced; ++k) squares[k] += column[rows[k]] * column[rows[k]];
  }
  std::size_t best = rows.front();
  double steepest = 0;
  for (std::size_t k = 0; k < most_priced; ++k) {
    const double slope = miss(rows[k]) * miss(rows[k]) / (1 + squares[k]);
    if (slope > steepest) std::tie(best, steepest) = std::pair(rows[k], slope);
  }
  return best;
}

// Harris's ratio test: the largest pivot among those that nearly tie.
std::optional<std::size_t> Tableau::entering_column(std::size_t row) const {
  const double sign = miss(row) > 0 ? 1 : -1;
  struct Ratio {
    std::size_t column;
    double cost;
    double rate;
  };
  std::vector<Ratio> ratios;
  double longest_step = infinity;
  for (std::size_t column = 0; column < nonbasic_.size(); ++column) {
    const double rate = sign * entry(row, column);
    if (std::abs(rate) < least_pivot) continue;
    const Variable& variable = variables_[nonbasic_[column]];
    if (variable.value == (rate > 0 ? variable.upper : variable.lower)) continue;
    const double cost = std::max(0.0, rate > 0 ? reduced_costs_[column] : -reduced_costs_[column]);
    if (cost > longest_step * std::abs(rate)) continue;
    ratios.push_back({.column = column, .cost = cost, .rate = std::abs(rate)});
    longest_step = std::min(longest_step, (cost + leeway / 10) / std::abs(rate));
  }
  if (ratios.empty()) return std::nullopt;
  const auto size_if_near = [&](const Ratio& one) { return one.cost <= longest_step * one.rate ? one.rate : 0; };
  return std::ranges::max(ratios, {}, size_if_near).column;
}

void Tableau::pivot(std::size_t row, std::size_t column) {
  const double inverse = 1 / entry(row, column);
  const double step = miss(row) * inverse;
  Variable& leaving = variables_[basic_[row]];
  leaving.value = miss(row) > 0 ? leaving.lower : leaving.upper;
  move_basics(column, step);
  basic_values_[row] = variables_[nonbasic_[column]].value + step;
  std::swap(basic_[row], nonbasic_[column]);

  std::vector<double>& pivots = entries_[column];
  for (double& one : pivots) one = std::abs(one) < negligible ? 0 : one * inverse;
  pivots[row] = inverse;
  reduced_costs_[column] *= inverse;
  for (std::size_t other = 0; other < nonbasic_.size(); ++other) {
    if (other == column) continue;
    const double factor = std::exchange(entries_[other][row], 0);
    if (std::abs(factor) < negligible) continue;
    add_multiple(entries_[other], pivots, -factor);
    reduced_costs_[other] -= factor * reduced_costs_[column];
  }
}

Solution Tableau::optimum() const {
  const std::size_t columns = nonbasic_.size();
  Solution solution{.outcome = Outcome::solved, .values = Point(columns), .duals = std::vector<double>(basic_.size())};
  for (std::size_t row = 0; row < basic_.size(); ++row) {
    if (basic_[row] < columns) solution.values[basic_[row]] = basic_values_[row] + miss(row);
  }
  for (std::size_t column = 0; column < columns; ++column) {
    const std::size_t k = nonbasic_[column];
    if (k < columns) solution.values[k] = variables_[k].value;
    if (k >= columns) solution.duals[k - columns] = reduced_costs_[column];
  }
  return solution;
}

Solution Tableau::ray(std::size_t row) const {
  const std::size_t columns = nonbasic_.size();
  const double sign = miss(row) > 0 ? 1 : -1;
  Solution solution{.outcome = Outcome::infeasible, .bound = infinity, .duals = std::vector<double>(basic_.size())};
  if (basic_[row] >= columns) solution.duals[basic_[row] - columns] = sign;
  for (std::size_t column = 0; column < columns; ++column) {
    if (nonbasic_[column] >= columns) solution.duals[nonbasic_[column] - columns] = -sign * entry(row, column);
  }
  return solution;
}

}  // namespace seawall

#include "mip/tableau.hpp"

#include <array>
#include <numeric>
#include <utility>

namespace seawall {
namespace {

constexpr double leeway = tolerance::rounding / 2;
constexpr double least_pivot = 1e-7;
// Stands in for a missing bound, so that every basis is dual feasible.
constexpr double far = 1e7;

std::optional<std::size_t> place_of_largest(const std::vector<double>& sizes, double above) {
  std::optional<std::size_t> place;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    if (sizes[k] > above) [[unlikely]]
      std::tie(place, above) = std::pair(k, sizes[k]);
  }
  return place;
}

}  // namespace

bool Tableau::fits(std::size_t rows, std::size_t columns) {
  constexpr std::size_t most_entries = 100'000;
  // Without bound flips in the ratio test, a long and thin LP takes a pivot for each column.
  constexpr std::size_t longest_side = 2'000;
  return rows * columns <= most_entries && std::max(rows, columns) <= longest_side;
}

Tableau::Variables::Variables(std::size_t first, std::size_t count)
    : numbers(count), lower(count), upper(count), values(count) {
  std::iota(numbers.begin(), numbers.end(), first);
}

void Tableau::Variables::load_bounds(std::size_t place, const Program& lp) {
  if (numbers[place] < lp.columns.size()) {
    lower[place] = lp.columns[numbers[place]].lower;
    upper[place] = lp.columns[numbers[place]].upper;
    return;
  }
  const Relation& row = lp.rows[numbers[place] - lp.columns.size()];
  lower[place] = -row.body.constant;
  upper[place] = row.equation ? lower[place] : infinity;
}

Tableau::Tableau(const Program& lp)
    : entries_(lp),
      costs_(lp.columns.size() + lp.rows.size()),
      now_{.basic = Variables(lp.columns.size(), lp.rows.size()),
           .nonbasic = Variables(0, lp.columns.size()),
           .reduced_costs = std::vector<double>(lp.columns.size())},
      saved_(now_) {}

Solution Tableau::solve(const Program& lp) {
  for (Variables* some : {&now_.basic, &now_.nonbasic}) {
    for (std::size_t place = 0; place < some->numbers.size(); ++place) some->load_bounds(place, lp);
  }
  load_costs(lp);
  place_nonbasics();
  Solution solution = iterate(2 * costs_.size(), false);
  const auto is_far = [](double value) { return std::abs(value) == far; };
  if (!solution.solved() || std::ranges::none_of(now_.nonbasic.values, is_far)) return solution;
  Solution second = place_nonbasics() ? iterate(2 * costs_.size(), false) : Solution{};
  second.iterations += solution.iterations;
  return second;
}

Solution Tableau::solve_nearby(const Program& lp, std::span<const int> changed) {
  saved_ = now_;
  auto& [basic, nonbasic, reduced_costs] = now_;
  std::vector<std::uint8_t> is_changed(costs_.size());
  for (const int variable : changed) is_changed[variable] = 1;
  for (std::size_t row = 0; row < basic.numbers.size(); ++row) {
    if (is_changed[basic.numbers[row]] != 0) basic.load_bounds(row, lp);
  }
  bool all_bounded = true;
  for (std::size_t column = 0; column < nonbasic.numbers.size(); ++column) {
    if (is_changed[nonbasic.numbers[column]] == 0) continue;
    nonbasic.load_bounds(column, lp);
    all_bounded = place_nonbasic(column) && all_bounded;
    add_multiple(basic.values, entries_.column(column), nonbasic.values[column] - saved_.nonbasic.values[column]);
  }
  constexpr std::size_t most_pivots = 48;
  Solution solution = all_bounded ? iterate(most_pivots, true) : Solution{};
  entries_.take_back_noted();
  std::swap(now_, saved_);
  return solution;
}

Solution Tableau::iterate(std::size_t most_pivots, bool is_nearby) {
  Solution solution;
  std::int64_t pivots = 0;
  for (; std::cmp_less(pivots, most_pivots); ++pivots) {
    const std::optional<std::size_t> row = leaving_row(is_nearby);
    if (!row) {
      solution = optimum();
      break;
    }
    const std::vector<double>& rates = entries_.row(*row);
    const std::optional<std::size_t> column = entering_column(*row, rates);
    if (!column) {
      solution = ray(*row, rates);
      break;
    }
    pivot(*row, *column, rates, is_nearby);
  }
  solution.iterations = pivots;
  return solution;
}

void Tableau::load_costs(const Program& lp) {
  std::vector<double> costs(costs_.size());
  for (const Term& term : lp.objective.terms) costs[term.column] += term.coefficient;
  if (costs == costs_) return;
  costs_ = std::move(costs);
  std::vector<double> basic_costs;
  for (const std::size_t k : now_.basic.numbers) basic_costs.push_back(costs_[k]);
  for (std::size_t column = 0; column < now_.reduced_costs.size(); ++column) {
    now_.reduced_costs[column] = std::inner_product(
        basic_costs.begin(), basic_costs.end(), entries_.column(column).begin(), costs_[now_.nonbasic.numbers[column]]);
  }
}

// At the bound that its reduced cost points to. False if it has no such bound.
bool Tableau::place_nonbasic(std::size_t column) {
  const double lower = now_.nonbasic.lower[column];
  const double upper = now_.nonbasic.upper[column];
  double& value = now_.nonbasic.values[column];
  if (std::abs(now_.reduced_costs[column]) > leeway) {
    value = now_.reduced_costs[column] > 0 ? lower : upper;
  } else if (value != upper) {
    value = std::isfinite(lower) ? lower : (std::isfinite(upper) ? upper : 0);
  }
  if (std::isfinite(value)) return true;
  value = std::copysign(far, value);
  return false;
}

bool Tableau::place_nonbasics() {
  std::ranges::fill(now_.basic.values, 0);
  bool all_bounded = true;
  for (std::size_t column = 0; column < now_.reduced_costs.size(); ++column) {
    all_bounded = place_nonbasic(column) && all_bounded;
    add_multiple(now_.basic.values, entries_.column(column), now_.nonbasic.values[column]);
  }
  return all_bounded;
}

// How far the row's basic variable must move to come within its bounds.
double Tableau::miss(std::size_t row) const {
  const Variables& basic = now_.basic;
  return std::max(basic.lower[row], std::min(basic.values[row], basic.upper[row])) - basic.values[row];
}

// For a nearby LP the steepest edge would cost more than the pivots that it saves.
std::optional<std::size_t> Tableau::leaving_row(bool is_nearby) {
  const auto& [numbers, lower, upper, values] = now_.basic;
  sizes_.resize(values.size());
  for (std::size_t row = 0; row < values.size(); ++row)
    sizes_[row] = std::max(lower[row] - values[row], values[row] - upper[row]);
  const std::optional<std::size_t> row = place_of_largest(sizes_, leeway);
  return row && !is_nearby ? steepest_row() : row;
}

// Of those that miss their bounds by most.
std::size_t Tableau::steepest_row() const {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < sizes_.size(); ++row) {
    if (sizes_[row] > leeway) rows.push_back(row);
  }
  if (rows.size() == 1) return rows.front();
  constexpr std::size_t most_priced = 6;
  const auto last = rows.begin() + static_cast<std::ptrdiff_t>(std::min(most_priced, rows.size()));
  std::ranges::partial_sort(rows, last, {}, [&](std::size_t row) { return std::pair(-sizes_[row], row); });
  rows.resize(most_priced, rows.front());
  std::array<double, most_priced> squares{};
  for (const std::vector<double>& column : entries_.columns()) {
    for (std::size_t k = 0; k < most_priced; ++k) squares[k] += column[rows[k]] * column[rows[k]];
  }
  for (std::size_t k = 0; k < most_priced; ++k) squares[k] = sizes_[rows[k]] * sizes_[rows[k]] / (1 + squares[k]);
  return rows[std::ranges::max_element(squares) - squares.begin()];
}

// Harris's ratio test: the largest pivot among those that nearly tie. Its loops have no branches, which would be
// mispredicted half the time.
std::optional<std::size_t> Tableau::entering_column(std::size_t row, const std::vector<double>& rates) {
  const double sign = miss(row) > 0 ? 1 : -1;
  const auto& [numbers, lower, upper, values] = now_.nonbasic;
  sizes_.resize(rates.size());
  ratios_.resize(rates.size());
  for (std::size_t column = 0; column < rates.size(); ++column) {
    const double rate = sign * rates[column];
    const double up = values[column] != upper[column] ? rate : 0;
    const double down = values[column] != lower[column] ? -rate : 0;
    const double size = std::max(up, down);
    sizes_[column] = size < least_pivot ? 0 : size;
  }
  for (std::size_t column = 0; column < rates.size(); ++column)
    ratios_[column] = std::max(0.0, std::copysign(1.0, sign * rates[column]) * now_.reduced_costs[column]);
  // The inverse of the longest step.
  double shortness = 0;
  for (std::size_t column = 0; column < rates.size(); ++column) {
    const double cost = ratios_[column] + leeway / 10;
    if (sizes_[column] > shortness * cost) [[unlikely]]
      shortness = sizes_[column] / cost;
  }
  for (std::size_t column = 0; column < rates.size(); ++column)
    sizes_[column] = ratios_[column] * shortness <= sizes_[column] ? sizes_[column] : 0;
  return place_of_largest(sizes_, 0);
}

void Tableau::pivot(std::size_t row, std::size_t column, const std::vector<double>& rates, bool is_nearby) {
  auto& [basic, nonbasic, reduced_costs] = now_;
  const double step = miss(row) / rates[column];
  const double bound = miss(row) > 0 ? basic.lower[row] : basic.upper[row];
  add_multiple(basic.values, entries_.column(column), step);
  basic.values[row] = std::exchange(nonbasic.values[column], bound) + step;
  std::swap(basic.numbers[row], nonbasic.numbers[column]);
  std::swap(basic.lower[row], nonbasic.lower[column]);
  std::swap(basic.upper[row], nonbasic.upper[column]);

  const double ratio = reduced_costs[column] / rates[column];
  add_multiple(reduced_costs, rates, -ratio);
  reduced_costs[column] = ratio;
  entries_.pivot(row, column, is_nearby);
}

Solution Tableau::optimum() const {
  const auto& [basic, nonbasic, reduced_costs] = now_;
  const std::size_t columns = reduced_costs.size();
  Point values(costs_.size());
  Point duals(costs_.size());
  for (std::size_t row = 0; row < basic.numbers.size(); ++row)
    values[basic.numbers[row]] = std::max(basic.lower[row], std::min(basic.values[row], basic.upper[row]));
  for (std::size_t column = 0; column < columns; ++column) {
    values[nonbasic.numbers[column]] = nonbasic.values[column];
    duals[nonbasic.numbers[column]] = reduced_costs[column];
  }
  values.resize(columns);
  duals.erase(duals.begin(), duals.begin() + static_cast<std::ptrdiff_t>(columns));
  return {.outcome = Outcome::solved, .values = std::move(values), .duals = std::move(duals)};
}

Solution Tableau::ray(std::size_t row, const std::vector<double>& rates) const {
  const std::size_t columns = rates.size();
  const double sign = miss(row) > 0 ? 1 : -1;
  Solution solution{.outcome = Outcome::infeasible, .bound = infinity, .duals = Point(now_.basic.numbers.size())};
  if (const std::size_t k = now_.basic.numbers[row]; k >= columns) solution.duals[k - columns] = sign;
  for (std::size_t column = 0; column < columns; ++column) {
    if (const std::size_t k = now_.nonbasic.numbers[column]; k >= columns)
      solution.duals[k - columns] = -sign * rates[column];
  }
  return solution;
}

}  // namespace seawall

#include "master/constants.hpp"

#include <map>
#include <numeric>
#include <utility>

#include "mip/multipliers.hpp"

namespace seawall {
namespace {

// For each u, the most that the goal's slope can be in size, at any x and any mix of the pieces.
std::vector<double> slope_bounds(const ParametricLp& lp) {
  std::vector<double> total(lp.form.box.size());
  for (const Minimum& minimum : lp.goal) {
    std::map<int, double> steepest;
    for (const Bilinear& piece : minimum.pieces) {
      std::map<int, Linear> slopes;
      piece.differentiate([&](int column, const Linear& slope) { slopes[column] += slope; });
      for (const auto& [column, slope] : slopes) {
        steepest[column] = std::max(steepest[column], range(slope, lp.form.box).magnitude());
      }
    }
    for (const auto& [column, size] : steepest) total[column] += minimum.weight * size;
  }
  return total;
}

// The largest number of which all the values are whole multiples. 0 if it is too fine to matter.
double common_step(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  const double noise = 1e-10 * largest;
  double step = 0;
  for (double value : values) {
    for (value = std::abs(value); value > noise;) step = std::exchange(value, std::abs(std::remainder(step, value)));
  }
  const auto fits = [&](double value) { return std::abs(std::remainder(value, step)) <= noise; };
  return step > 1e-7 * largest && std::ranges::all_of(values, fits) ? step : 0;
}

// Adds the coefficients and the constant. False if the expression holds a continuous x.
bool gather(const Form& form, const Bilinear& body, std::vector<double>& numbers) {
  numbers.push_back(body.linear.constant);
  for (const Term& term : body.linear.terms) numbers.push_back(term.coefficient);
  for (const Product& term : body.products) numbers.push_back(term.coefficient);
  return !body.holds([&](int column) { return form.stage[column] == Stage::first_stage && !form.box[column].integer; });
}

}  // namespace

std::optional<std::vector<double>> multiplier_bounds(const ParametricLp& lp) {
  if (std::ranges::any_of(lp.rows, [](const Bilinear& row) { return !row.products.empty(); })) return std::nullopt;
  std::vector<Linear> rows;
  for (const Bilinear& row : lp.rows) {
    rows.push_back(row.linear);
    std::erase_if(rows.back().terms, [&](const Term& term) { return lp.form.stage[term.column] != Stage::uncertain; });
  }
  return multiplier_bounds(rows, slope_bounds(lp));
}

double least_violation(const Form& form, const Linear& gate) {
  std::vector<double> numbers;
  return gather(form, gate, numbers) ? common_step(numbers) : 0;
}

// By Cramer's rule the violation is a ratio of determinants. The upper one is a multiple of the rows' steps, and
// Hadamard's inequality bounds the lower one.
double least_violation(const ParametricLp& lp) {
  std::vector<double> numbers{1};
  for (const Between& limit : lp.limits) {
    if (!gather(lp.form, limit.lower, numbers) || !gather(lp.form, limit.upper, numbers)) return 0;
  }
  const double limit_step = common_step(numbers);
  std::vector<double> factors;
  for (const Bilinear& row : lp.rows) {
    numbers.clear();
    if (!gather(lp.form, row, numbers)) return 0;
    std::map<int, Linear> slopes;
    row.differentiate([&](int column, const Linear& slope) {
      if (lp.form.stage[column] == Stage::uncertain) slopes[column] += slope;
    });
    double norm = 1;
    for (const auto& [column, slope] : slopes) norm = std::hypot(norm, range(slope, lp.form.box).magnitude());
    factors.push_back(std::min(1.0, common_step(numbers) / norm));
  }
  // A basis has at most one row more than there are variables.
  std::ranges::sort(factors);
  factors.resize(std::min(factors.size(), lp.limits.size() + 1));
  return std::accumulate(factors.begin(), factors.end(), limit_step, std::multiplies<>());
}

}  // namespace seawall

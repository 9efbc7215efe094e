#include "master/constants.hpp"

#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

using Matrix = std::vector<std::vector<double>>;

// By Gauss-Jordan elimination. Empty if the matrix is singular.
Matrix inverse(Matrix matrix) {
  const std::size_t size = matrix.size();
  for (std::size_t row = 0; row < size; ++row) {
    matrix[row].resize(2 * size);
    matrix[row][size + row] = 1;
  }
  for (std::size_t step = 0; step < size; ++step) {
    const auto rest = matrix.begin() + static_cast<std::ptrdiff_t>(step);
    std::iter_swap(rest,
                   std::ranges::max_element(rest, matrix.end(), {}, [&](auto& row) { return std::abs(row[step]); }));
    const double pivot = matrix[step][step];
    if (std::abs(pivot) < tolerance::rounding / 1000) return {};
    for (double& entry : matrix[step]) entry /= pivot;
    for (std::size_t row = 0; row < size; ++row) {
      const double factor = row == step ? 0 : matrix[row][step];
      for (std::size_t column = 0; column < 2 * size; ++column) matrix[row][column] -= factor * matrix[step][column];
    }
  }
  for (auto& row : matrix) row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(size));
  return matrix;
}

// Steps through the subsets of 0 .. count - 1 that have the subset's size. False after the last.
bool next_subset(std::vector<int>& subset, int count) {
  const int size = static_cast<int>(subset.size());
  for (int place = size - 1; place >= 0; --place) {
    if (subset[place] == count - size + place) continue;
    std::iota(subset.begin() + place, subset.end(), subset[place] + 1);
    return true;
  }
  return false;
}

// Rows that share variables, and those variables.
struct Block {
  std::vector<int> rows;
  std::set<int> columns;
};

std::vector<Block> blocks_of(const ParametricLp& lp) {
  std::vector<Block> blocks;
  for (int number = 0; std::cmp_less(number, lp.rows.size()); ++number) {
    Block merged{.rows = {number}, .columns = {}};
    for (const Term& term : lp.rows[number].linear.terms) {
      if (lp.form.stage[term.column] == Stage::uncertain) merged.columns.insert(term.column);
    }
    std::erase_if(blocks, [&](const Block& block) {
      if (std::ranges::none_of(block.columns, [&](int column) { return merged.columns.contains(column); }))
        return false;
      merged.rows.insert(merged.rows.end(), block.rows.begin(), block.rows.end());
      merged.columns.insert(block.columns.begin(), block.columns.end());
      return true;
    });
    blocks.push_back(std::move(merged));
  }
  return blocks;
}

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

// In a basis, the multipliers of the tight rows cancel the goal's slopes on as many variables.
bool bound_block(const ParametricLp& lp, const Block& block, const std::vector<double>& slopes,
                 std::vector<double>& bounds) {
  const std::vector<int> columns(block.columns.begin(), block.columns.end());
  const int height = static_cast<int>(block.rows.size());
  const int width = static_cast<int>(columns.size());
  double bases = 1;
  for (int k = 1; k <= height; ++k) bases *= static_cast<double>(width + k) / k;
  if (bases > 20'000) return false;
  for (int size = 1; size <= std::min(height, width); ++size) {
    std::vector<int> tight(size);
    std::iota(tight.begin(), tight.end(), 0);
    do {
      std::vector<int> basic(size);
      std::iota(basic.begin(), basic.end(), 0);
      do {
        Matrix basis(size);
        for (int j = 0; j < size; ++j) {
          for (const int i : tight) basis[j].push_back(lp.rows[block.rows[i]].linear.coefficient(columns[basic[j]]));
        }
        const Matrix solved = inverse(basis);
        for (std::size_t i = 0; i < solved.size(); ++i) {
          double most = 0;
          for (int j = 0; j < size; ++j) most += std::abs(solved[i][j]) * slopes[columns[basic[j]]];
          double& bound = bounds[block.rows[tight[i]]];
          bound = std::max(bound, most);
        }
      } while (next_subset(basic, width));
    } while (next_subset(tight, height));
  }
  return true;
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
  const std::vector<double> slopes = slope_bounds(lp);
  std::vector<double> bounds(lp.rows.size());
  for (const Block& block : blocks_of(lp)) {
    if (!bound_block(lp, block, slopes, bounds)) return std::nullopt;
  }
  // A bound this large is true, but no use as a big-M.
  if (std::ranges::any_of(bounds, [](double bound) { return !(bound <= 1e4); })) return std::nullopt;
  return bounds;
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

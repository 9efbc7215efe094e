#include "mip/bases.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mip/tolerances.hpp"
#include "seawall/expression.hpp"

namespace seawall {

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

double count_subsets(double count, double size) {
  double subsets = 1;
  for (int k = 0; k < size && subsets < infinity; ++k) subsets *= (count - k) / (k + 1);
  return subsets;
}

double count_subsets_up_to(double count, double size) {
  double sum = 1;
  double subsets = 1;
  for (int k = 0; k < std::min(size, count); ++k) sum += subsets *= (count - k) / (k + 1);
  return sum;
}

std::vector<int> first_subset(int size) {
  std::vector<int> subset(size);
  std::iota(subset.begin(), subset.end(), 0);
  return subset;
}

bool next_subset(std::vector<int>& subset, int count) {
  const int size = static_cast<int>(subset.size());
  for (int place = size - 1; place >= 0; --place) {
    if (subset[place] == count - size + place) continue;
    std::iota(subset.begin() + place, subset.end(), subset[place] + 1);
    return true;
  }
  return false;
}

}  // namespace seawall

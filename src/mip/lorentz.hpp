// The algebra of one second-order cone, whose first entry is at least the norm of the others. With no others, it is a
// number that is not negative.
#pragma once

#include <cmath>
#include <numeric>
#include <span>

#include "model/algebra.hpp"

namespace seawall::lorentz {

using Vector = std::span<const double>;

inline double tail_product(Vector left, Vector right) {
  return std::inner_product(left.begin() + 1, left.end(), right.begin() + 1, 0.0);
}

/// Positive inside the cone.
inline double depth(Vector vector) { return vector[0] - std::sqrt(tail_product(vector, vector)); }

inline double determinant(Vector vector) { return depth(vector) * (2 * vector[0] - depth(vector)); }

/// Adds the Jordan product.
inline void add_product(Vector left, Vector right, std::span<double> sum) {
  sum[0] += left[0] * right[0] + tail_product(left, right);
  for (std::size_t k = 1; k < sum.size(); ++k) sum[k] += left[0] * right[k] + right[0] * left[k];
}

inline void divide(std::span<double> values, Vector divisor) {
  values[0] = (divisor[0] * values[0] - tail_product(divisor, values)) / determinant(divisor);
  for (std::size_t k = 1; k < values.size(); ++k) values[k] = (values[k] - values[0] * divisor[k]) / divisor[0];
}

/// Applies the hyperbolic rotation that takes (1, 0) to `image`, or with a sign of -1 its inverse.
inline void rotate(std::span<double> values, Vector image, double sign) {
  const double across = tail_product(image, values);
  const double shift = sign * values[0] + across / (1 + image[0]);
  values[0] = image[0] * values[0] + sign * across;
  for (std::size_t k = 1; k < values.size(); ++k) values[k] += shift * image[k];
}

/// How far a point inside the cone can go along the direction.
inline double longest_step(Vector point, Vector direction) {
  const double size = std::sqrt(determinant(point));
  const double first = (point[0] * direction[0] - tail_product(point, direction)) / size;
  const double shift = (first + direction[0]) / (point[0] + size);
  double sum = 0;
  for (std::size_t k = 1; k < point.size(); ++k) sum += std::pow(direction[k] - shift * point[k], 2);
  const double fall = std::sqrt(sum) - first;
  return fall > 0 ? size / fall : infinity;
}

}  // namespace seawall::lorentz

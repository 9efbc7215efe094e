// A convex quadratic form, written as a sum of squares by Cholesky's method.
#pragma once

#include <optional>

#include "model/algebra.hpp"

namespace seawall {

struct Squares {
  /// The form is the sum of their squares.
  std::vector<Linear> terms{};
  /// For each term, a column of it that no later term holds.
  std::vector<int> pivots{};
  /// If the form is not convex, a product that is to blame. The rest then means nothing.
  std::optional<Product> culprit{};
};

/// The products must be compact. Columns that share no product are kept apart, so a diagonal form takes linear time.
/// A dense one takes cubic time, and may throw Stopped; see mip/polling.hpp.
Squares as_squares(const std::vector<Product>& products);

}  // namespace seawall

// A quadratic form, written as a sum of squares by Cholesky's method. That of a cone has one negative square.
#pragma once

#include <optional>

#include "model/algebra.hpp"

namespace seawall {

struct Squares {
  /// A linear expression, as a multiple of each term and a rest that holds no pivot.
  struct Parts {
    Point multiples;
    Linear rest;
  };
  /// The terms' constants play no part.
  [[nodiscard]] Parts parts_of(const Linear& expression) const;

  /// The form is the sum of their squares.
  std::vector<Linear> terms{};
  /// For each term, a column of it. If the form is convex, no later term holds that.
  std::vector<int> pivots{};
  /// For each term, a change of the columns that changes it, and no later one.
  std::vector<Linear> directions{};
  /// If the form is not convex, a product that is to blame. The rest then means nothing, unless there is a `negative`.
  std::optional<Product> culprit{};
  /// The one term whose square is subtracted.
  std::optional<std::size_t> negative{};
  /// Whether that term and the next come from a product, as in a rotated cone.
  bool is_rotated = false;
};

/// The products must be compact. Columns that share no product are kept apart, so a diagonal form takes linear time.
/// A dense one takes cubic time, and may throw Stopped; see mip/polling.hpp.
Squares as_squares(const std::vector<Product>& products, bool may_be_cone = false);

}  // namespace seawall

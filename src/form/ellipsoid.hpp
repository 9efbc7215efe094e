// A ball whose axes fix all of its columns. Then it has a centre, and a linear function has its least value over it in
// closed form.
#pragma once

#include <optional>

#include "form/form.hpp"

namespace seawall {

/// Its points and slopes have an entry for each of the ball's pivots, in their order.
class Ellipsoid {
 public:
  /// Empty for a cylinder, or a paraboloid.
  static std::optional<Ellipsoid> of(const Ball& ball);

  [[nodiscard]] Point centre() const { return where_axes_are(Point(diagonal_.size())); }
  /// How far each column can go. For dense axes it takes cubic time, and may throw Stopped.
  [[nodiscard]] std::vector<Interval> extents() const;
  /// Where the slopes give the least value. If the axes are the columns' own, it keeps to the bounds too.
  [[nodiscard]] Point lowest(const Point& slopes, const Box& bounds) const;
  /// The same function's slopes along the axes.
  [[nodiscard]] Point along_axes(Point slopes) const;
  [[nodiscard]] Point where_axes_are(Point values) const;

 private:
  [[nodiscard]] Point lowest_within(const Point& slopes, const Box& bounds) const;

  /// Each axis is its pivot times the diagonal, plus the rest, which holds later pivots by their places.
  Point diagonal_;
  std::vector<Linear> rest_;
  double radius_ = 0;
};

}  // namespace seawall

#include "form/ellipsoid.hpp"

#include <numeric>
#include <unordered_map>

#include "mip/polling.hpp"

namespace seawall {
namespace {

double length_of(const Point& vector) {
  return std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
}

}  // namespace

std::optional<Ellipsoid> Ellipsoid::of(const Ball& ball) {
  if (!ball.radius.linear.terms.empty()) return std::nullopt;
  std::unordered_map<int, int> places;
  for (int place = 0; const int column : ball.pivots) places[column] = place++;
  Ellipsoid ellipsoid;
  ellipsoid.radius_ = ball.radius.linear.constant;
  for (int place = 0; const Bilinear& axis : ball.axes) {
    double& diagonal = ellipsoid.diagonal_.emplace_back();
    Linear& rest = ellipsoid.rest_.emplace_back(axis.linear.constant);
    for (const auto& [column, coefficient] : axis.linear.terms) {
      const auto other = places.find(column);
      if (other == places.end() || other->second < place) return std::nullopt;
      if (other->second == place) diagonal = coefficient;
      if (other->second > place) rest.terms.push_back({.column = other->second, .coefficient = coefficient});
    }
    if (diagonal == 0) return std::nullopt;
    ++place;
  }
  return ellipsoid;
}

Point Ellipsoid::where_axes_are(Point values) const {
  for (std::size_t k = values.size(); k-- > 0;) values[k] = (values[k] - rest_[k].at(values)) / diagonal_[k];
  return values;
}

Point Ellipsoid::along_axes(Point slopes) const {
  for (std::size_t k = 0; k < slopes.size(); ++k) {
    if (slopes[k] == 0) continue;
    const double slope = slopes[k] /= diagonal_[k];
    for (const auto& [later, coefficient] : rest_[k].terms) slopes[later] -= slope * coefficient;
  }
  return slopes;
}

std::vector<Interval> Ellipsoid::extents() const {
  std::vector<Interval> all;
  for (std::size_t k = 0; const double middle : centre()) {
    double reach = radius_ / std::abs(diagonal_[k]);
    if (!rest_[k].terms.empty()) {
      poll_before(diagonal_.size() * rest_[k].terms.size());
      Point slopes(diagonal_.size());
      slopes[k] = 1;
      reach = radius_ * length_of(along_axes(std::move(slopes)));
    }
    all.push_back({.lower = middle - reach, .upper = middle + reach});
    ++k;
  }
  return all;
}

Point Ellipsoid::lowest(const Point& slopes, const Box& bounds) const {
  if (std::ranges::all_of(rest_, [](const Linear& rest) { return rest.terms.empty(); })) {
    return lowest_within(slopes, bounds);
  }
  Point values = along_axes(slopes);
  const double length = length_of(values);
  for (double& value : values) value = length > 0 ? -radius_ * value / length : 0;
  return where_axes_are(std::move(values));
}

// Each axis goes down its slope until it meets a bound. Bisection finds the step at which that fills the ball.
Point Ellipsoid::lowest_within(const Point& slopes, const Box& bounds) const {
  const Point steepness = along_axes(slopes);
  Point values(slopes.size());
  const auto length_after = [&](double step) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto [low, high] = std::minmax({diagonal_[k] * bounds[k].lower, diagonal_[k] * bounds[k].upper});
      values[k] = std::clamp(-step * steepness[k], low + rest_[k].constant, high + rest_[k].constant);
    }
    return length_of(values);
  };
  const double length = length_of(steepness);
  const double unhindered = length > 0 ? radius_ / length : 0;
  if (std::abs(length_after(unhindered) - radius_) > 1e-14 * radius_) {
    // In logarithms, since the step may be of any size.
    Interval steps{.lower = -60, .upper = 60};
    while (steps.width() > 1e-13) {
      const double middle = (steps.lower + steps.upper) / 2;
      (length_after(unhindered * std::exp2(middle)) > radius_ ? steps.upper : steps.lower) = middle;
    }
    length_after(unhindered * std::exp2(steps.upper));
  }
  return where_axes_are(std::move(values));
}

}  // namespace seawall

#include "form/balls.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/ellipsoid.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

[[noreturn]] void refuse_empty_ball(const ModelData& model, const ModelRow& row, const std::string& where) {
  model.refuse(row.line, fmt::format("the set is empty, since no scenario{} meets row {}; enlarge that ellipsoid, or "
                                     "move its centre",
                                     where, row.name));
}

// Its greatest value within the box, if that will do as a unit.
double unit_of(const Linear& expression, const Box& box) {
  const double most = range(expression, box).upper;
  return most > 0 && most < infinity ? most : 1;
}

Ball ball_of(const ModelData& model, int source, const Box& box) {
  const ModelRow& row = model.rows[source];
  const QuadraticRow quadratic(model, row);
  const auto [axes, room, second, is_rotated] = quadratic.cone();
  const Linear& first = room.linear;
  Ball ball{.pivots = quadratic.squares.negative ? std::vector<int>() : quadratic.squares.pivots, .source = source};
  if (first.terms.empty() && second.terms.empty()) {
    if (first.constant < 0) refuse_empty_ball(model, row, "");
    const double unit = first.constant > 0 ? std::sqrt(first.constant) : 1;
    for (const Linear& axis : axes) ball.axes.emplace_back((1 / unit) * axis);
    ball.radius = Linear(first.constant > 0 ? 1 : 0);
    return ball;
  }
  // |a|^2 <= r s is |(2a, s - r)| <= s + r. Any units for r and s would be right.
  const Linear r = (1 / unit_of(first, box)) * first;
  const Linear s = (1 / unit_of(second, box)) * second;
  for (const Linear& axis : axes)
    ball.axes.emplace_back(1 / std::sqrt(unit_of(first, box) * unit_of(second, box)) * axis);
  if (is_rotated || axes.empty()) ball.axes.emplace_back(0.5 * (s - r)).compact();
  ball.radius = 0.5 * (s + r);
  ball.radius.compact();
  return ball;
}

void bound_by_ball(Form& form, const Ball& ball, const ModelData& model) {
  const std::optional<Ellipsoid> ellipsoid = Ellipsoid::of(ball);
  if (!ellipsoid) {
    // The box around it, from which bounds are derived as from any rows.
    for (const Bilinear& axis : ball.axes) {
      for (const double sign : {1.0, -1.0}) {
        form.set.push_back({.body = Bilinear(ball.radius).add(axis, sign), .source = ball.source});
        form.set.back().body.compact();
      }
    }
    return;
  }
  for (std::size_t k = 0; const Interval extent : ellipsoid->extents()) {
    const int column = ball.pivots[k++];
    Domain& domain = form.box[column];
    const double slack = tolerance::rounding * extent.magnitude();
    if (extent.lower > domain.upper + slack || extent.upper < domain.lower - slack) {
      refuse_empty_ball(model, model.rows[ball.source], " within the bounds of " + model.name(column));
    }
    domain = {.lower = std::clamp(extent.lower, domain.lower, domain.upper),
              .upper = std::clamp(extent.upper, domain.lower, domain.upper)};
  }
}

}  // namespace

bool is_ball(const ModelData& model, const ModelRow& row) {
  return row.owner == Owner::adversary && (std::isfinite(row.lower) || std::isfinite(row.upper)) &&
         std::ranges::any_of(row.body.products, [&](const Product& term) { return is_of_two_u(model, term); });
}

bool is_fixed_ball(const ModelData& model, const ModelRow& row) {
  return is_ball(model, row) && (row.condition || !model.holds(row, Stage::first_stage));
}

bool has_balls(const ModelData& model) {
  return std::ranges::any_of(model.rows, [&](const ModelRow& row) { return is_ball(model, row); });
}

void add_balls(Form& form, const ModelData& model) {
  for (int source = 0; std::cmp_less(source, model.rows.size()); ++source) {
    if (!is_fixed_ball(model, model.rows[source])) continue;
    form.balls.push_back(ball_of(model, source, form.box));
    bound_by_ball(form, form.balls.back(), model);
  }
}

double distance_outside(const Ball& ball, const Point& point) {
  double sum = 0;
  for (const Bilinear& axis : ball.axes) sum += std::pow(axis.at(point), 2);
  return std::sqrt(sum) - ball.radius.at(point);
}

}  // namespace seawall

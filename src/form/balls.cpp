#include "form/balls.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "form/ellipsoid.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

bool is_of_two_u(const ModelData& model, const Product& term) {
  return model.stage(term.left) == Stage::uncertain && model.stage(term.right) == Stage::uncertain;
}

[[noreturn]] void refuse_empty_ball(const ModelData& model, const ModelRow& row, const std::string& where) {
  model.refuse(row.line, fmt::format("the set is empty, since no scenario{} meets row {}; enlarge that ellipsoid, or "
                                     "move its centre",
                                     where, row.name));
}

// Takes the linear terms of the pivots into the squares, and returns the room that is left.
Linear complete_squares(Squares& squares, const Linear& room) {
  struct Slope {
    double value = 0;
    double size = 0;
  };
  std::map<int, Slope> slopes;
  for (const auto& [column, value] : room.terms) slopes[column] = {.value = value, .size = std::abs(value)};
  long double constant = room.constant;
  for (std::size_t k = 0; k < squares.terms.size(); ++k) {
    Linear& term = squares.terms[k];
    term.constant = -slopes[squares.pivots[k]].value / (2 * term.coefficient(squares.pivots[k]));
    constant += static_cast<long double>(term.constant) * term.constant;
    for (const auto& [column, coefficient] : term.terms) {
      slopes[column].value += 2 * term.constant * coefficient;
      slopes[column].size += std::abs(2 * term.constant * coefficient);
    }
  }
  Linear left = std::abs(constant) < 1e-14 * std::abs(room.constant) ? 0 : static_cast<double>(constant);
  for (const auto& [column, slope] : slopes) {
    if (std::abs(slope.value) > tolerance::rounding * slope.size) left.add(Linear::of(column), slope.value);
  }
  return left;
}

Ball ball_of(const ModelData& model, int source, const Box& box) {
  const ModelRow& row = model.rows[source];
  QuadraticRow quadratic(model, row);
  const Linear room = complete_squares(quadratic.squares, quadratic.room.linear);
  Ball ball{.pivots = std::move(quadratic.squares.pivots), .source = source};
  if (room.terms.empty()) {
    if (room.constant < 0) refuse_empty_ball(model, row, "");
    const double unit = room.constant > 0 ? std::sqrt(room.constant) : 1;
    for (const Linear& term : quadratic.squares.terms) ball.axes.emplace_back((1 / unit) * term);
    ball.radius = Linear(room.constant > 0 ? 1 : 0);
    return ball;
  }
  // A paraboloid is a section of a cone: |a|^2 <= r is |(2a, 1 - r)| <= 1 + r. Any unit for r would be right.
  const double most = range(room, box).upper;
  const double unit = most > 0 && most < infinity ? most : 1;
  for (const Linear& term : quadratic.squares.terms) ball.axes.emplace_back((1 / std::sqrt(unit)) * term);
  ball.axes.emplace_back(0.5 - (0.5 / unit) * room);
  ball.radius = 0.5 + (0.5 / unit) * room;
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

QuadraticRow::QuadraticRow(const ModelData& model, const ModelRow& row) {
  const std::vector<Row> sides = sides_of(row, 0);
  room = sides.front().body;
  std::vector<Product> products;
  for (const Product& term : room.products) {
    if (is_of_two_u(model, term))
      products.push_back({.left = term.left, .right = term.right, .coefficient = -term.coefficient});
  }
  std::erase_if(room.products, [&](const Product& term) { return is_of_two_u(model, term); });
  const auto refuse = [&](const Product& term, const char* fault) {
    model.refuse(row.line, fmt::format("row {} of the set holds the product {} * {}{}", row.name, model.name(term.left),
                                       model.name(term.right), fault));
  };
  if (sides.size() > 1 || sides.front().equation) {
    refuse(products.front(), ", and has two sides, so it is not convex; keep only the side that limits the squares");
  }
  if (row.condition)
    refuse(products.front(), ", and is an indicator; let the binary change its right-hand side instead");
  for (const Product& term : products) {
    if (model.variables[term.left].domain().integer || model.variables[term.right].domain().integer) {
      refuse(term, ", which has an integer factor; the variables of an ellipsoid must be continuous");
    }
  }
  squares = as_squares(products);
  if (squares.culprit) {
    refuse(*squares.culprit,
           ", which keeps it from being convex; the matrix of a <= row must be positive semidefinite");
  }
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

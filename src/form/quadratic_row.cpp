#include "form/quadratic_row.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "form/form.hpp"
#include "mip/tolerances.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

// Of the constants that completing the squares adds up. What is left within the first is rounding. Up to the second it
// may be, and is taken so where the row would otherwise be empty, or not convex.
constexpr double surely_rounding = 1e-15;
constexpr double rounding_of_room = 1e-14;
// A cone's factorisation loses more digits than a convex one.
constexpr double rounding_of_apex = 1e-11;

bool is_held(const ModelData& model, int column) { return range(model.variables[column].domain()).width() == 0; }

Bilinear without_held(const ModelData& model, const Bilinear& body) {
  const auto factor = [&](int column) {
    return is_held(model, column) ? Linear(model.variables[column].domain().lower) : Linear::of(column);
  };
  Bilinear left(body.linear.constant);
  for (const auto& [column, coefficient] : body.linear.terms) left.linear.add(factor(column), coefficient);
  for (const Product& term : body.products) left.add(factor(term.left) * factor(term.right), term.coefficient);
  left.compact();
  return left;
}

// The bounds of the columns, and the linear rows with the same owner that hold one, each as `side >= 0`.
std::vector<Linear> sides_around(const ModelData& model, const ModelRow& conic, const std::set<int>& columns) {
  std::vector<Linear> sides;
  const auto add = [&](const Linear& body, double lower, double upper) {
    if (std::isfinite(lower)) sides.push_back(body - lower);
    if (std::isfinite(upper)) sides.push_back(upper - body);
  };
  for (const int column : columns)
    add(Linear::of(column), model.variables[column].domain().lower, model.variables[column].domain().upper);
  for (const ModelRow& row : model.rows) {
    if (row.owner != conic.owner || row.condition || !row.body.products.empty()) continue;
    if (row.body.holds([&](int column) { return columns.contains(column); }))
      add(is_planners(row) ? without_held(model, row.body).linear : row.body.linear, row.lower, row.upper);
  }
  return sides;
}

// An expression that is not negative, in the cone's coordinates: the radius, plus these multiples of the axes, plus a
// constant. Where the radius is negative, the cone has no point with such a side, or only some on its edge.
struct DualPoint {
  [[nodiscard]] double length(double constant_axis) const {
    double sum = constant > 0 ? std::pow(constant / constant_axis, 2) : 0;
    for (const double multiple : multiples) sum += multiple * multiple;
    return std::sqrt(sum);
  }

  Point multiples;
  double constant = 0;
};

}  // namespace

bool is_conic(const ModelData& model, const ModelRow& row) {
  const auto is_quadratic = [&](const Product& term) {
    return has_like_factors(model, term) && !is_held(model, term.left) && !is_held(model, term.right);
  };
  return is_planners(row) && (std::isfinite(row.lower) || std::isfinite(row.upper)) &&
         std::ranges::any_of(row.body.products, is_quadratic);
}

bool multiplies_continuous_y(const ModelData& model, const Bilinear& body) {
  return std::ranges::any_of(body.products, [&](const Product& term) {
    const bool has_integer =
        model.variables[term.left].domain().integer || model.variables[term.right].domain().integer;
    return !has_integer && !has_like_factors(model, term) &&
           std::max(model.stage(term.left), model.stage(term.right)) == Stage::recourse;
  });
}

bool has_cones(const ModelData& model) {
  return std::ranges::any_of(model.rows, [&](const ModelRow& row) { return is_conic(model, row); });
}

QuadraticRow::QuadraticRow(const ModelData& model, const ModelRow& row) : model_(&model), row_(&row) {
  const std::vector<Row> sides = sides_of(row, 0);
  room = is_planners(row) ? without_held(model, sides.front().body) : sides.front().body;
  std::vector<Product> products;
  if (is_planners(row)) {
    products = take_quadratic_part(model, room.products);
  } else {
    const auto is_quadratic = [&](const Product& term) { return is_of_two_u(model, term); };
    std::ranges::copy_if(room.products, std::back_inserter(products), is_quadratic);
    std::erase_if(room.products, is_quadratic);
  }
  for (Product& term : products) term.coefficient = -term.coefficient;
  if (sides.size() > 1 || sides.front().equation)
    refuse(products.front(), ", and has two sides, so it is not convex; keep only the side that limits the squares");
  if (row.condition)
    refuse(products.front(), ", and is an indicator; let the binary change its right-hand side instead");
  for (const Product& term : is_planners(row) ? std::vector<Product>() : products) {
    if (model.variables[term.left].domain().integer || model.variables[term.right].domain().integer)
      refuse(term, ", which has an integer factor; the variables of an ellipsoid must be continuous");
  }
  squares = as_squares(products, is_planners(row) || !model.holds(row, Stage::first_stage));
  // In a cone, a u may multiply others although it has no square.
  if (is_planners(row) && !room.products.empty() && (squares.culprit || multiplies_continuous_y(model, room))) {
    Bilinear whole = -1 * room;
    whole.products.insert(whole.products.end(), products.begin(), products.end());
    whole.compact();
    room.products.clear();
    squares = as_squares(whole.products, true);
  }
  if (squares.culprit && !squares.negative) refuse_as_not_convex();
}

void QuadraticRow::refuse(const Product& term, const std::string& fault) const {
  model_->refuse(row_->line, fmt::format("row {}{} holds the product {} * {}{}", row_->name,
                                         is_planners(*row_) ? "" : " of the set", model_->name(term.left),
                                         model_->name(term.right), fault));
}

void QuadraticRow::refuse_as_not_convex() const {
  const bool moves = !is_planners(*row_) && model_->holds(*row_, Stage::first_stage);
  refuse(squares.culprit.value(),
         std::string(", which keeps it from being convex; the matrix of a <= row must be positive semidefinite") +
             (moves ? ", since a cone of the set may not hold the decision"
                    : ", or the row must limit a sum of squares by one square or by one product"));
}

Cone QuadraticRow::cone() const {
  const auto [multiples, rest] = squares.parts_of(room.linear);
  Cone cone{.axes = squares.terms, .first = rest};
  long double constant = rest.constant;
  double size = std::abs(rest.constant);
  for (std::size_t k = 0; k < multiples.size(); ++k) {
    const double sign = k == squares.negative ? -1 : 1;
    const double shift = cone.axes[k].constant = -sign * multiples[k] / 2;
    constant += sign * static_cast<long double>(shift) * shift;
    if (squares.negative) size += shift * shift;
  }
  const bool has_right_sign = is_planners(*row_) && (constant > 0) != squares.negative.has_value();
  const double share = has_right_sign ? surely_rounding : squares.negative ? rounding_of_apex : rounding_of_room;
  const bool is_zero = std::abs(constant) <= share * size;
  cone.first.linear.constant = is_zero ? 0 : static_cast<double>(constant);
  cone.first.products = room.products;
  if (!squares.negative) return cone;

  if (!cone.first.is_constant() || cone.first.linear.constant > 0) refuse_as_not_convex();
  const double constant_axis = std::sqrt(-cone.first.linear.constant);
  const auto negative = cone.axes.begin() + static_cast<std::ptrdiff_t>(*squares.negative);
  const Linear radius = sign_of_radius(cone.axes, constant_axis) * *negative;
  const Linear partner = squares.is_rotated ? negative[1] : 0;
  cone.axes.erase(negative, negative + (squares.is_rotated ? 2 : 1));
  if (constant_axis > 0) cone.axes.emplace_back(constant_axis);
  cone.first = radius - partner;
  cone.second = radius + partner;
  cone.first.compact();
  cone.second.compact();
  cone.is_rotated = squares.is_rotated;
  return cone;
}

// The row allows a cone and its mirror image. It is convex if bounds or linear rows leave just one of them.
double QuadraticRow::sign_of_radius(const std::vector<Linear>& terms, double constant_axis) const {
  const std::size_t negative = squares.negative.value();
  Interval reach{.lower = terms[negative].constant, .upper = terms[negative].constant};
  for (const auto& [column, coefficient] : terms[negative].terms)
    reach = reach + Interval{.lower = coefficient, .upper = coefficient} * range(model_->variables[column].domain());
  if (reach.lower >= 0 || reach.upper <= 0) return reach.lower >= 0 ? 1 : -1;

  std::set<int> columns;
  double longest_shift = 0;
  for (const Linear& term : terms) {
    longest_shift = std::max(longest_shift, std::abs(term.constant));
    for (const Term& entry : term.terms) columns.insert(entry.column);
  }
  std::map<double, DualPoint> means;
  for (const Linear& side : sides_around(*model_, *row_, columns)) {
    auto [multiples, rest] = squares.parts_of(side);
    if (!rest.terms.empty() || multiples[negative] == 0) continue;
    double size = std::abs(rest.constant);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      rest.constant -= multiples[k] * terms[k].constant;
      size += std::abs(multiples[k]) * longest_shift;
    }
    const double along = std::exchange(multiples[negative], 0);
    const bool is_zero = std::abs(rest.constant) <= tolerance::rounding * size;
    DualPoint point{.multiples = std::move(multiples), .constant = is_zero ? 0 : rest.constant / std::abs(along)};
    for (double& multiple : point.multiples) multiple /= std::abs(along);
    if (!(point.length(constant_axis) <= 1 + tolerance::rounding)) continue;
    // A rotated cone needs two such sides, one for each factor. Their mean holds too.
    const double sign = along > 0 ? 1 : -1;
    DualPoint& mean = means.try_emplace(sign, point).first->second;
    for (std::size_t k = 0; k < terms.size(); ++k) mean.multiples[k] = (mean.multiples[k] + point.multiples[k]) / 2;
    mean.constant = (mean.constant + point.constant) / 2;
    if (point.constant < 0 || mean.length(constant_axis) < 1 - tolerance::margin) return sign;
  }
  const Product& term = squares.culprit.value();
  refuse(term,
         ", whose factors may take either sign, so it is not convex; for a cone, keep the variables that limit "
         "the squares at 0 or more");
}

}  // namespace seawall

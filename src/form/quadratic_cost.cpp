#include "form/quadratic_cost.hpp"

#include <fmt/format.h>

#include "form/integer_products.hpp"
#include "form/propagate.hpp"
#include "form/squares.hpp"
#include "form/typical_values.hpp"
#include "form/variants.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

// How far out a step may take the breakpoints, in multiples of their span. Steep pieces are hard on the arithmetic.
constexpr double widening = 16;

struct LinearPiece {
  double width;
  double slope;
};

// The pieces of the square of a distance, from 0 outwards. The distances of the breakpoints rise, and start with 0.
std::vector<LinearPiece> pieces_over(const Point& distances, Fit fit) {
  std::vector<LinearPiece> pieces;
  for (std::size_t k = 0; k < distances.size(); ++k) {
    const double next = k + 1 < distances.size() ? distances[k + 1] : infinity;
    if (fit == Fit::relaxation) {
      pieces.push_back({.width = (next - (k > 0 ? distances[k - 1] : 0)) / 2, .slope = 2 * distances[k]});
    } else if (next < infinity) {
      pieces.push_back({.width = next - distances[k], .slope = next + distances[k]});
    }
  }
  return pieces;
}

Point distances_from_last(const Point& points, double direction) {
  Point distances;
  for (const double point : points) {
    if (const double distance = direction * (point - points.back()); distance >= 0) distances.push_back(distance);
  }
  std::ranges::sort(distances);
  return distances;
}

}  // namespace

bool has_quadratic_cost(const ModelData& model) {
  std::vector<Product> products = model.objective.body.products;
  take_integer_products(model, products);
  return std::ranges::any_of(products, [&](const Product& term) { return has_like_factors(model, term); });
}

QuadraticCost::QuadraticCost(const ModelData& model, const Solver& solver)
    : model_(&model), rest_((model.maximizes ? -1 : 1) * model.objective.body) {
  if (!has_quadratic_cost(model)) return;
  const std::vector<Product> with_integers = take_integer_products(model, rest_.products);
  const std::vector<Product> products = take_quadratic_part(model, rest_.products);
  rest_.products.insert(rest_.products.end(), with_integers.begin(), with_integers.end());
  Squares squares = as_squares(products);
  if (const std::optional<Product>& term = squares.culprit) {
    model.refuse(
        model.objective.line,
        fmt::format("the objective holds the product {} * {}, which keeps it from being {}; make its quadratic part "
                    "{}a sum of squares, or make one factor an integer decision",
                    model.name(term->left), model.name(term->right), model.maximizes ? "concave" : "convex",
                    model.maximizes ? "minus " : ""));
  }
  terms_ = std::move(squares.terms);

  // The first breakpoints cover the values that the rows suggest. A poor choice costs only time.
  Form form = standard_form(model);
  form.box = implied_box(form);
  const std::vector<double> typical = typical_values(form, solver);
  for (const Linear& term : terms_) {
    double size = 0;
    for (const auto& [column, coefficient] : term.terms) size += std::abs(coefficient) * std::exp2(typical[column]);
    const Interval reach = ranges_.emplace_back(range(term, form.box));
    const Interval window = range(within({.lower = reach.lower, .upper = reach.upper}, widening * size));
    const int pieces = window.width() > 0 ? 8 : 0;
    Point& points = breakpoints.emplace_back();
    for (int k = pieces; k > 0; --k) points.push_back(std::lerp(window.lower, window.upper, 1.0 * k / pieces));
    points.push_back(window.lower);
    std::ranges::sort(points, std::greater(), [](double point) { return std::abs(point); });
  }
}

ModelData QuadraticCost::in_pieces(Fit fit, const Point* decision) const {
  ModelData variant = *model_;
  variant.warnings.clear();
  const ModelRow& objective = model_->objective;
  Bilinear cost = rest_;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const bool is_decided =
        !Bilinear(terms_[k]).holds([&](int column) { return model_->stage(column) != Stage::first_stage; });
    if (is_decided && decision != nullptr) {
      cost.linear += std::pow(terms_[k].at(*decision), 2);
      continue;
    }
    const double start = breakpoints[k].back();
    Linear distance = terms_[k] - start;
    cost.linear += 2 * start * terms_[k] - start * start;
    for (const double direction : {1.0, -1.0}) {
      for (const auto [width, slope] : pieces_over(distances_from_last(breakpoints[k], direction), fit)) {
        const Linear piece =
            add_column(variant, objective.name + "_piece", is_decided ? Stage::first_stage : Stage::recourse,
                       {.upper = width}, objective.line);
        distance.add(piece, -direction);
        cost.linear.add(piece, slope);
      }
    }
    variant.add_row(
        {.name = objective.name + "_square", .body = distance, .lower = 0, .upper = 0, .line = objective.line});
  }
  variant.set_objective({.name = objective.name, .body = (model_->maximizes ? -1 : 1) * cost, .line = objective.line},
                        model_->maximizes);
  return variant;
}

bool QuadraticCost::refine(const Point& point, double tolerance) {
  bool has_gained = false;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    Point& points = breakpoints[k];
    const auto [least, most] = std::ranges::minmax(points);
    const double stride = most > least ? widening * widening * (most - least) : infinity;
    double value = std::clamp(terms_[k].at(point), least - stride, most + stride);
    if (std::isnan(value)) continue;
    const std::size_t count = points.size();
    const double step = std::max(std::sqrt(tolerance), tolerance::feasibility * std::max(1.0, std::abs(value)));
    const auto nearest = std::ranges::min_element(points, {}, [&](double other) { return std::abs(other - value); });
    const double noise = tolerance::rounding * std::max(1.0, std::abs(value));
    const bool is_beyond = value < least - noise || value > most + noise;
    if (std::abs(*nearest - value) < step / 2 && !is_beyond) {
      value = *nearest;
      points.erase(nearest);
    }
    points.push_back(value);
    for (const double direction : {1.0, -1.0}) {
      const Point distances = distances_from_last(points, direction);
      // Beyond the last breakpoint, the next solution may well lie further out.
      const double room = direction * ((direction > 0 ? ranges_[k].upper : ranges_[k].lower) - value);
      const bool is_last = distances.size() == 1;
      const double width = is_last ? std::min(room, most - least) : distances[1];
      const int parts = static_cast<int>(std::clamp(width / step, 0.0, 3.0));
      for (int part = 1; part < parts + (is_last ? 1 : 0); ++part) {
        points.insert(points.end() - 1, value + direction * width * part / parts);
      }
    }
    has_gained = has_gained || points.size() > count;
  }
  return has_gained;
}

bool QuadraticCost::widen() {
  constexpr double furthest = 1e9;
  bool has_gained = false;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    Point& points = breakpoints[k];
    const auto [least, most] = std::ranges::minmax(points);
    const double stride = widening * (most - least);
    for (const double end : {std::max(ranges_[k].lower, least - stride), std::min(ranges_[k].upper, most + stride)}) {
      const double noise = tolerance::rounding * std::abs(end);
      if (std::abs(end) > furthest || (end >= least - noise && end <= most + noise)) continue;
      points.insert(points.begin(), end);
      has_gained = true;
    }
  }
  return has_gained;
}

}  // namespace seawall

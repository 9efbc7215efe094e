#include "form/closed_form.hpp"

#include <set>

#include "form/balls.hpp"
#include "form/ellipsoid.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// The equations that each give one more u in terms of those that are settled.
std::vector<Definition> definitions_from(const Form& form, const std::vector<Row>& rows, std::set<int>& settled) {
  std::vector<Definition> definitions;
  const auto is_open = [&](const Term& term) { return !settled.contains(term.column); };
  for (const Row& row : rows) {
    const Linear& body = row.body.linear;
    if (!row.equation || form.holds(row.body, Stage::first_stage) || std::ranges::count_if(body.terms, is_open) != 1) {
      continue;
    }
    const auto [column, coefficient] = *std::ranges::find_if(body.terms, is_open);
    definitions.push_back({.column = column, .value = (-1 / coefficient) * body});
    std::erase_if(definitions.back().value.terms, is_open);
    settled.insert(column);
  }
  return definitions;
}

bool lies_in_projection(const Form& form, const Projection& projection, const Point& point) {
  constexpr double slack = tolerance::rounding;
  const auto is_within = [&](int column) {
    const auto [lower, upper, integer] = form.box[column];
    const double value = point[column];
    return std::isfinite(value) && value >= lower - slack && value <= upper + slack &&
           (!integer || value == std::round(value));
  };
  const auto holds = [&](const Row& row) { return row.violation(point) <= slack; };
  return std::ranges::all_of(projection.u, is_within) && std::ranges::all_of(projection.rows, holds) &&
         std::ranges::all_of(projection.balls,
                             [&](const Ball& ball) { return distance_outside(ball, point) <= slack; });
}

}  // namespace

std::optional<std::map<int, double>> lowest_in_closed_form(const Form& form, const Projection& projection,
                                                           std::map<int, double> slopes, Point point) {
  std::set<int> settled;
  std::vector<std::pair<const Ball*, Ellipsoid>> apart;
  for (const Ball& ball : projection.balls) {
    std::optional<Ellipsoid> ellipsoid = Ellipsoid::of(ball);
    if (!ellipsoid || std::ranges::any_of(ball.pivots, [&](int column) { return settled.contains(column); })) continue;
    settled.insert(ball.pivots.begin(), ball.pivots.end());
    apart.emplace_back(&ball, std::move(*ellipsoid));
  }
  const std::vector<Definition> definitions = definitions_from(form, projection.rows, settled);
  for (auto last = definitions.rbegin(); last != definitions.rend(); ++last) {
    const double slope = slopes[last->column];
    for (const auto& [column, coefficient] : last->value.terms) slopes[column] += slope * coefficient;
  }

  for (const int column : projection.u)
    point[column] = lowest_end({.column = column, .coefficient = slopes[column]}, form.box);
  for (const auto& [ball, ellipsoid] : apart) {
    Point own;
    Box bounds;
    for (const int column : ball->pivots) {
      own.push_back(slopes[column]);
      bounds.push_back(form.box[column]);
    }
    for (std::size_t k = 0; const double value : ellipsoid.lowest(own, bounds)) point[ball->pivots[k++]] = value;
  }
  for (const auto& [column, value] : definitions) point[column] = value.at(point);

  if (!lies_in_projection(form, projection, point)) return std::nullopt;
  std::map<int, double> lowest;
  for (const int column : projection.u) lowest[column] = point[column];
  return lowest;
}

}  // namespace seawall

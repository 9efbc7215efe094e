#include "provers/cover.hpp"

#include <utility>

#include "form/classify.hpp"

namespace seawall {
namespace {

// By how much the scenario's response misses its rows or the level, on the scale of the level problem's slack.
double excess_at(const Point& point, const Scenario& scenario, double level) {
  const double change = scenario.piece.at(point) - scenario.piece.at(scenario.point);
  if (scenario.defeats()) return scenario.violation + change;
  return std::isinf(level) ? -1 : (scenario.cost + change - level) / std::max(1.0, std::abs(level));
}

}  // namespace

bool Cover::suits(const Form& at_x) {
  constexpr std::size_t most_dimensions = 8;
  return has_integer_recourse(at_x) && at_x.integers(at_x.u).empty() && at_x.u.size() <= most_dimensions &&
         at_x.holds(at_x.recourse, Stage::uncertain);
}

Cover::Cover(const Form& at_x, Recourse& recourse, Search& search)
    : form_(&at_x), recourse_(&recourse), search_(&search), directions_(harmful_directions(at_x)) {}

std::optional<Scenario> Cover::first_failure(const Region& region, double level) const {
  const std::vector<Point>& vertices = region.polytope.vertices();
  for (const Point& vertex : vertices) {
    const auto outdoes = [&](const Point& other) {
      const auto no_milder = [&](int column) {
        return directions_[column] == 0 ? other[column] == vertex[column]
                                        : directions_[column] * (other[column] - vertex[column]) >= 0;
      };
      return std::ranges::all_of(form_->u, no_milder) && !agree(other, vertex, form_->u);
    };
    if (std::ranges::any_of(vertices, outdoes)) continue;
    Scenario scenario = recourse_->response_with(vertex, region.response);
    if (excess_at(scenario.point, scenario, level) > tolerance::feasibility) return scenario;
  }
  return std::nullopt;
}

LevelVerdict Cover::ask(double level) {
  if (!std::exchange(begun_, true) || level < last_level_) {
    open_ = {{.polytope = Polytope(*form_)}};
    // The set is known to have a member.
    begun_ = !open_.back().polytope.vertices().empty();
    if (!begun_) return {};
  }
  last_level_ = level;
  while (!open_.empty()) {
    Region& region = open_.back();
    if (region.response.empty()) {
      const Scenario middle = search_->visit(region.polytope.centre());
      if (middle.defeats() || excess_at(middle.point, middle, level) > tolerance::rounding)
        return {.exceeding = middle.point};
      region.response = middle.point;
    }
    const std::optional<Scenario> failure = first_failure(region, level);
    const Region done = std::move(region);
    open_.pop_back();
    if (!failure) continue;
    // The sliver between the two parts is served to within the feasibility tolerance.
    const auto excess = [&](const Point& point) { return excess_at(point, *failure, level); };
    Polytope served = done.polytope.clipped([&](const Point& point) { return -excess(point); });
    Polytope rest =
        done.polytope.clipped([&](const Point& point) { return excess(point) - 3 * tolerance::feasibility; });
    if (!served.vertices().empty()) open_.push_back({.polytope = std::move(served), .response = done.response});
    if (!rest.vertices().empty()) open_.push_back({.polytope = std::move(rest)});
  }
  return {.holds = true};
}

}  // namespace seawall

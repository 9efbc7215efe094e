// The level question for an integer recourse and a polytope of few dimensions, without the MIP.
//
// One integer response serves a region if it serves the region's vertices. Where it fails, its dual piece splits the
// region into a part that it may still serve and a part that needs another response.
//
// The proof needs a set with no integer u, and a cost that is convex in u while the integer recourse is held.
#include <optional>
#include <ranges>
#include <utility>

#include "form/classify.hpp"
#include "provers/inner_loop.hpp"
#include "provers/polytope.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// By how much the scenario's response misses its rows or the level, on the scale of the level problem's slack.
double excess_at(const Point& point, const Scenario& scenario, double level) {
  const double change = scenario.piece.at(point) - scenario.piece.at(scenario.point);
  if (scenario.defeats()) return scenario.violation + change;
  return std::isinf(level) ? -1 : (scenario.cost + change - level) / std::max(1.0, std::abs(level));
}

// Its vertices are points of the form.
Polytope set_of(const Form& at_x) {
  Box box(at_x.box.size(), {.upper = 0});
  for (const int column : at_x.u) box[column] = at_x.box[column];
  Polytope set(box);
  for (Polytope::Vertex& vertex : set.vertices) resolve(at_x, vertex.point);
  for (const Row& row : inequalities(at_x.set)) set.clip([&](const Point& point) { return row.body.at(point); });
  return set;
}

class Cover final : public Prover {
 public:
  explicit Cover(Search& search) : form_(&search.at_x()), search_(&search), directions_(harmful_directions(*form_)) {}

  Finding work(const Goal& goal, double budget) override {
    const double end = search_->solver().effort() + budget;
    return raise_level(*search_, goal, [&](double level) { return ask(level, end); });
  }

 private:
  struct Region {
    Polytope polytope;
    /// The response that is being tried on it. Empty if one has yet to be chosen.
    Point response{};
    int splits = 0;
  };

  /// What is covered at one level stays covered at a higher one.
  LevelVerdict ask(double level, double end);
  [[nodiscard]] std::optional<Scenario> first_failure(const Region& region, double level) const;

  const Form* form_;
  Search* search_;
  std::vector<int> directions_;
  std::vector<Region> open_;
  double last_level_ = infinity;
  bool begun_ = false;
};

std::optional<Scenario> Cover::first_failure(const Region& region, double level) const {
  const auto vertices = region.polytope.vertices | std::views::transform(&Polytope::Vertex::point);
  for (const Point& vertex : vertices) {
    const auto outdoes = [&](const Point& other) {
      const auto no_milder = [&](int column) {
        return directions_[column] == 0 ? other[column] == vertex[column]
                                        : directions_[column] * (other[column] - vertex[column]) >= 0;
      };
      return std::ranges::all_of(form_->u, no_milder) && !agree(other, vertex, form_->u);
    };
    if (std::ranges::any_of(vertices, outdoes)) continue;
    Scenario scenario = search_->recourse().response_with(vertex, region.response);
    if (excess_at(scenario.point, scenario, level) > tolerance::feasibility) return scenario;
  }
  return std::nullopt;
}

LevelVerdict Cover::ask(double level, double end) {
  if (!std::exchange(begun_, true) || level < last_level_) {
    open_ = {{.polytope = set_of(*form_)}};
    // The set is known to have a member.
    begun_ = !open_.back().polytope.vertices.empty();
    if (!begun_) return {};
  }
  last_level_ = level;
  while (!open_.empty()) {
    if (search_->solver().effort() > end || search_->solver().only_reserve_is_left()) return {.out_of_budget = true};
    Region& region = open_.back();
    if (region.splits > tuning::cover::most_splits) return {};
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
    Polytope served = done.polytope;
    served.clip([&](const Point& point) { return -excess(point); });
    Polytope rest = done.polytope;
    rest.clip([&](const Point& point) { return excess(point) - 3 * tolerance::feasibility; });
    const int splits = done.splits + 1;
    if (!served.vertices.empty())
      open_.push_back({.polytope = std::move(served), .response = done.response, .splits = splits});
    if (!rest.vertices.empty()) open_.push_back({.polytope = std::move(rest), .splits = splits});
  }
  return {.holds = true};
}

}  // namespace

std::unique_ptr<Prover> make_cover(Search& search, Memory& /*memory*/) {
  const Form& at_x = search.at_x();
  const bool suits = has_integer_recourse(at_x) && at_x.integers(at_x.u).empty() &&
                     at_x.u.size() <= tuning::cover::most_dimensions && at_x.holds(at_x.recourse, Stage::uncertain) &&
                     is_convex_with_integers_held(at_x);
  return suits ? std::make_unique<Cover>(search) : nullptr;
}

}  // namespace seawall

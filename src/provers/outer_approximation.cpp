// Hoffman's outer approximation, for a recourse that sees only a few u, however many rows and further u describe the
// set. A polytope around the set's projection onto those u is known by its vertices. The slope of the cost at the
// costliest vertex gives a supporting plane of the set, which cuts that vertex off, and a scenario where it touches.
//
// All u that only add to the cost count as one dimension, which is their sum there.
//
// The proof needs a cost that is convex in those u: the recourse is an LP in which no u multiplies a y. It ends tight
// if the set has no integers.
#include <random>
#include <utility>

#include "form/blocks.hpp"
#include "form/classify.hpp"
#include "provers/polytope.hpp"
#include "provers/prover.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The dimensions of the polytope: each u that the recourse holds, and the rest of the cost if there is any.
struct Dimensions {
  explicit Dimensions(const Form& at_x) {
    const std::set<int> observed = u_in_recourse_rows(at_x);
    columns.assign(observed.begin(), observed.end());
    for (const int column : columns) sums.push_back(Linear::of(column));
    Linear rest = at_x.cost.linear - at_x.cost.linear.constant;
    std::erase_if(rest.terms, [&](const Term& term) {
      return at_x.stage[term.column] != Stage::uncertain || observed.contains(term.column);
    });
    for (const Term& term : rest.terms) price_of_rest = std::max(price_of_rest, std::abs(term.coefficient));
    if (price_of_rest > 0) sums.push_back((1 / price_of_rest) * rest);
    for (const Linear& sum : sums)
      box.push_back({.lower = range(sum, at_x.box).lower, .upper = range(sum, at_x.box).upper});
  }

  std::vector<int> columns;
  std::vector<Linear> sums;
  Box box;
  double price_of_rest = 0;
};

class OuterApproximation final : public Prover {
 public:
  OuterApproximation(Search& search, Dimensions dimensions)
      : search_(&search),
        dimensions_(std::move(dimensions)),
        recourse_(search.at_x(), search.solver()),
        polytope_(dimensions_.box) {
    for (const Domain& domain : dimensions_.box)
      least_distance_ = std::max(least_distance_, 100 * rounding_of_sums * range(domain).magnitude());
  }

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    const double end = solver.effort() + budget;
    while (polytope_.is_solid()) {
      Polytope::Vertex& top = *std::ranges::max_element(polytope_.vertices, {}, &Polytope::Vertex::value);
      solver.charge(2e-9 * static_cast<double>(polytope_.vertices.size()));
      const Scenario& worst = search_->worst();
      if (goal.is_refuted_by(worst) || goal.is_met_by(top.value, worst)) return {.guarantee = top.value};
      if (solver.effort() > end || solver.only_reserve_is_left()) return {.guarantee = top.value, .needs = budget};
      const double cost = cost_at(top.point);
      if (std::exchange(top.value, cost) > cost) continue;
      if (!cut_off(Point(top.point))) return {.guarantee = cost, .needs = infinity};
    }
    return {.needs = infinity};
  }

 private:
  [[nodiscard]] Point scenario_at(const Point& vertex) const {
    Point point = search_->worst().point;
    for (std::size_t k = 0; k < dimensions_.columns.size(); ++k) point[dimensions_.columns[k]] = vertex[k];
    return point;
  }

  double cost_at(const Point& vertex) {
    const Point point = scenario_at(vertex);
    const double cost = recourse_.cost_at(point);
    if (dimensions_.price_of_rest == 0) return cost;
    return cost + dimensions_.price_of_rest * (vertex.back() - dimensions_.sums.back().at(point));
  }

  // Of the cost, or else of the violation. The largest is 1.
  Point slopes_at(const Point& vertex) {
    const Point point = scenario_at(vertex);
    const Scenario response = recourse_.response_with(point, point);
    Point slopes;
    for (const int column : dimensions_.columns) slopes.push_back(response.piece.linear.coefficient(column));
    slopes.resize(vertex.size(), response.defeats() ? 0 : dimensions_.price_of_rest);
    double size = tolerance::rounding;
    for (const double slope : slopes) size = std::max(size, std::abs(slope));
    for (double& slope : slopes) slope /= size;
    return slopes;
  }

  // False if that gains nothing, or leaves too many vertices.
  bool cut_off(const Point& outside) {
    const Point slopes = slopes_at(outside);
    Linear direction;
    for (std::size_t k = 0; k < slopes.size(); ++k) direction.add(dimensions_.sums[k], slopes[k]);
    direction.compact();
    const Point touching = search_->farthest(direction);
    const double old_cost = search_->worst().cost;
    search_->visit(touching);
    Linear height = direction.at(touching);
    for (int k = 0; const double slope : slopes) height.add(Linear::of(k++), -slope);
    if (height.at(outside) >= -10 * least_distance_) return search_->worst().cost > old_cost;
    // Many planes may touch at one scenario. Each keeps a distance of its own, so that no vertex lies on too many.
    height += least_distance_ * std::uniform_real_distribution(1.0, 2.0)(random_);
    search_->solver().charge(polytope_.clip([&](const Point& vertex) { return height.at(vertex); }, 0));
    return polytope_.is_solid() && polytope_.vertices.size() <= tuning::outer_approximation::most_vertices;
  }

  Search* search_;
  Dimensions dimensions_;
  Recourse recourse_;
  /// No vertex costs more than its value.
  Polytope polytope_;
  /// Between the set and a plane.
  double least_distance_ = 100 * rounding_of_sums;
  std::mt19937 random_{1};  // NOLINT(bugprone-random-generator-seed): a solve must be repeatable
};

bool is_convex_in_continuous_u(const Form& form) {
  return !has_integer_recourse(form) && form.integers(form.u).empty() && !multiplies_y(form);
}

}  // namespace

bool suits_outer_approximation(const Form& form) {
  const std::set<int> observed = observed_u(form);
  const auto has_few = [&](const Block& block) {
    return std::cmp_less_equal(std::ranges::count_if(block.u, [&](int column) { return observed.contains(column); }),
                               tuning::outer_approximation::most_dimensions);
  };
  return is_convex_in_continuous_u(form) && std::ranges::all_of(independent_blocks(form), has_few);
}

std::unique_ptr<Prover> make_outer_approximation(Search& search, Memory& /*memory*/) {
  if (!is_convex_in_continuous_u(search.at_x())) return nullptr;
  Dimensions dimensions(search.at_x());
  const auto is_wide = [](const Domain& domain) { return tolerance::is_huge(range(domain).magnitude()); };
  const bool suits = dimensions.box.size() <= tuning::outer_approximation::most_dimensions &&
                     std::ranges::none_of(dimensions.box, is_wide);
  return suits ? std::make_unique<OuterApproximation>(search, std::move(dimensions)) : nullptr;
}

}  // namespace seawall

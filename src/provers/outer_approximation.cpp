// Hoffman's outer approximation, for a recourse that sees only a few u, however many rows and further u describe the
// set. A polytope around the set's projection onto those u is known by its vertices. The slope of the cost at the
// costliest vertex gives a supporting plane of the set, which cuts that vertex off, and a scenario where it touches.
//
// The proof needs a cost that is convex in those u: the recourse is an LP in which no u multiplies a y. It ends tight
// if the set has no integers.
#include <random>
#include <utility>

#include "form/classify.hpp"
#include "provers/polytope.hpp"
#include "provers/prover.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class OuterApproximation final : public Prover {
 public:
  OuterApproximation(Search& search, std::vector<int> observed)
      : search_(&search),
        observed_(std::move(observed)),
        recourse_(search.at_x(), search.solver()),
        polytope_(box_of(search.at_x(), observed_)) {
    for (const int column : observed_)
      least_distance_ =
          std::max(least_distance_, 100 * rounding_of_sums * range(search.at_x().box[column]).magnitude());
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
      const Point point = scenario_at(top.point);
      const double cost = recourse_.cost_at(point);
      if (std::exchange(top.value, cost) > cost) continue;
      if (!cut_off(point)) return {.guarantee = cost, .needs = infinity};
    }
    return {.needs = infinity};
  }

 private:
  static Box box_of(const Form& at_x, const std::vector<int>& columns) {
    Box box;
    for (const int column : columns) box.push_back(at_x.box[column]);
    return box;
  }

  [[nodiscard]] Point scenario_at(const Point& vertex) const {
    Point point = search_->worst().point;
    for (std::size_t k = 0; k < observed_.size(); ++k) point[observed_[k]] = vertex[k];
    return point;
  }

  // False if that gains nothing, or leaves too many vertices.
  bool cut_off(const Point& outside) {
    Linear slope = recourse_.response_with(outside, outside).piece.linear;
    std::erase_if(slope.terms, [&](const Term& term) { return !std::ranges::binary_search(observed_, term.column); });
    double size = tolerance::rounding;
    for (const Term& term : slope.terms) size = std::max(size, std::abs(term.coefficient));
    slope = (1 / size) * slope;
    const Point touching = search_->farthest(slope);
    const double old_cost = search_->worst().cost;
    search_->visit(touching);
    if (slope.at(outside) <= slope.at(touching) + 10 * least_distance_) return search_->worst().cost > old_cost;
    // Many planes may touch at one scenario. Each keeps a distance of its own, so that no vertex lies on too many.
    Linear height = least_distance_ * std::uniform_real_distribution(1.0, 2.0)(random_);
    for (int k = 0; const int column : observed_)
      height.add(touching[column] - Linear::of(k++), slope.coefficient(column));
    search_->solver().charge(polytope_.clip([&](const Point& vertex) { return height.at(vertex); }, 0));
    return polytope_.is_solid() && polytope_.vertices.size() <= tuning::outer_approximation::most_vertices;
  }

  Search* search_;
  std::vector<int> observed_;
  Recourse recourse_;
  /// In those u. No vertex costs more than its value.
  Polytope polytope_;
  /// Between the set and a plane.
  double least_distance_ = 100 * rounding_of_sums;
  std::mt19937 random_{1};  // NOLINT(bugprone-random-generator-seed): a solve must be repeatable
};

}  // namespace

bool suits_outer_approximation(const Form& form) {
  return observed_u(form).size() <= tuning::outer_approximation::most_dimensions && !has_integer_recourse(form) &&
         form.integers(form.u).empty() && !multiplies_y(form);
}

std::unique_ptr<Prover> make_outer_approximation(Search& search, Memory& /*memory*/) {
  const Form& at_x = search.at_x();
  const std::set<int> observed = observed_u(at_x);
  const auto is_wide = [&](int column) { return tolerance::is_huge(range(at_x.box[column]).magnitude()); };
  const bool suits = suits_outer_approximation(at_x) && std::ranges::none_of(observed, is_wide);
  return suits ? std::make_unique<OuterApproximation>(search, std::vector(observed.begin(), observed.end())) : nullptr;
}

}  // namespace seawall

#include "multistage/inner_approximation.hpp"

namespace seawall {

InnerApproximation::InnerApproximation(const MultistageForm& stages, int period, const std::vector<Linear>& sums,
                                       Solver& solver, double price)
    : lp(stages, period, sums, solver),
      solver_(&solver),
      is_last_(period + 1 == stages.count()),
      first_row_(lp.program().rows.size()) {
  if (is_last_) return;
  Program& program = lp.extend();
  for (Linear excess : lp.states) {
    for (const double sign : {1, -1}) {
      ways_out_.push_back(static_cast<int>(program.columns.size()));
      program.columns.push_back({.upper = price < infinity ? infinity : 0});
      excess.add(Linear::of(ways_out_.back()), sign);
      if (price < infinity) program.objective.add(Linear::of(ways_out_.back()), price);
    }
    program.require(excess == 0);
  }
  program.require(Linear(-1) == 0);
}

void InnerApproximation::add(const Point& state, double cost) {
  const auto is_same = [&](const Point& point) {
    return std::ranges::equal(point, state,
                              [](double a, double b) { return std::abs(a - b) <= tolerance::rounding / 10; });
  };
  const auto place = static_cast<std::size_t>(std::ranges::find_if(points, is_same) - points.begin());
  if (place < points.size()) {
    if (cost >= costs[place]) return;
    std::ranges::find(lp.extend().objective.terms, weights_[place], &Term::column)->coefficient = costs[place] = cost;
    return;
  }
  Program& program = lp.extend();
  const int weight = weights_.emplace_back(static_cast<int>(program.columns.size()));
  program.columns.emplace_back();
  for (std::size_t k = 0; k < state.size(); ++k) {
    if (state[k] != 0) program.rows[first_row_ + k].body.terms.push_back({.column = weight, .coefficient = -state[k]});
  }
  program.rows.back().body.terms.push_back({.column = weight, .coefficient = 1});
  program.objective.terms.push_back({.column = weight, .coefficient = cost});
  points.push_back(state);
  costs.push_back(cost);
}

Solution InnerApproximation::solve(const Point& known) {
  return is_last_ || !points.empty() ? lp.solve(known) : Solution{.outcome = Outcome::infeasible};
}

Solution InnerApproximation::solve_near_hull(const Point& known) {
  if (Solution best = solve(known); best.solved() || is_last_) return best;
  Program program = lp.program();
  Linear distance;
  for (const int column : ways_out_) {
    program.columns[column].upper = infinity;
    distance += Linear::of(column);
  }
  const Linear cost = std::exchange(program.objective, distance);
  Solution nearest = solver_->solve(program, {.decisive = true});
  if (!nearest.solved()) return nearest;
  program.require(distance <= nearest.objective + tolerance::rounding);
  program.minimize(cost);
  Solution best = solver_->solve(program);
  return best.solved() ? best : nearest;
}

}  // namespace seawall

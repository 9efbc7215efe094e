#include "methods/branch_and_price/restricted_master.hpp"

#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {

std::pair<double, const Column*> cheapest_at(const Point& scenario, const Columns& columns) {
  std::pair<double, const Column*> best{infinity, nullptr};
  for (const auto& column : columns) {
    if (const double cost = column->cost.at(scenario); cost < best.first) best = {cost, column.get()};
  }
  return best;
}

RestrictedMaster::RestrictedMaster(const Form& form, Solver& solver)
    : form_(&form),
      solver_(&solver),
      set_(form, {&form.u}, {&form.set}),
      level_(set_.program.add_variable(free_domain)) {
  set_.program.maximize(level_);
}

bool RestrictedMaster::list_cheapest(const Columns& columns, const Point& scenario, double below) {
  std::vector<std::pair<double, std::size_t>> costs;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const double cost = columns[k]->cost.at(scenario);
    if (cost < below && std::ranges::count(listed_, columns[k]) == 0) costs.emplace_back(cost, k);
  }
  // Equal costs are mostly those of equal columns.
  std::ranges::sort(costs);
  costs.erase(std::ranges::unique(costs, {}, &std::pair<double, std::size_t>::first).begin(), costs.end());
  for (std::size_t k = 0; k < std::min(tuning::branch_and_price::columns_at_once, costs.size()); ++k)
    listed_.push_back(columns[costs[k].second]);
  return !costs.empty();
}

Mix RestrictedMaster::solve(const Columns& columns, const Point& near) {
  list_cheapest(columns, near, listed_.empty() ? infinity : cheapest_at(near, listed_).first);
  Mix mix;
  Solution best;
  do {
    Program lp = set_.program;
    for (const auto& column : listed_) lp.require(compose(column->cost, set_.binding) >= level_);
    best = KeptLp(std::move(lp), *solver_).solve(true);
    if (!best.solved()) throw SolverError("the MIP solver found no worst case of a few responses");
    mix = {.cost = -best.objective, .point = values_of(set_.binding, best.values)};
  } while (list_cheapest(columns, mix.point, mix.cost - tolerance::rounding * std::max(1.0, std::abs(mix.cost))));

  double total = 0;
  for (std::size_t k = 0; k < listed_.size(); ++k) {
    const double weight = best.duals[set_.program.rows.size() + k];
    if (weight <= tolerance::rounding) continue;
    mix.support.push_back(listed_[k]);
    total += mix.weights.emplace_back(weight);
  }
  for (std::size_t k = 0; k < mix.support.size(); ++k) {
    mix.weights[k] /= total;
    for (const auto* some : {&form_->x, &form_->y}) {
      for (const int column : *some) mix.point[column] += mix.weights[k] * mix.support[k]->point[column];
    }
  }
  // Those that are far from the level would only slow the next LP down.
  if (listed_.size() > 3 * mix.support.size() + 40) listed_ = mix.support;
  return mix;
}

}  // namespace seawall

#include "multistage/period_lp.hpp"

namespace seawall {

PeriodLp::PeriodLp(const MultistageForm& stages, int period, const std::vector<Linear>& sums, Solver& solver)
    : period_(period), solver_(&solver), lp_({}, solver) {
  const Period& now = stages.periods[period];
  Program& program = lp_.program;
  for (const int column : now.y) responses_[column] = program.add_variable(stages.form.box[column]);
  for (const Row& row : now.rows)
    program.require({.body = split(row.body, known_parts_.emplace_back()), .equation = row.equation});
  for (const Linear& sum : sums) {
    Bilinear known;
    const Linear own = split(sum, known);
    if (known.linear.terms.empty()) {
      states.push_back(own + known.linear.constant);
      continue;
    }
    program.require(own == states.emplace_back(program.add_variable(free_domain)));
    known_parts_.push_back(std::move(known));
  }
  program.minimize(split(now.cost, known_cost_));
}

Linear PeriodLp::split(const Bilinear& body, Bilinear& known) const {
  Linear own;
  known = body;
  std::erase_if(known.linear.terms, [&](const Term& term) {
    const auto response = responses_.find(term.column);
    if (response != responses_.end()) own.add(response->second, term.coefficient);
    return response != responses_.end();
  });
  known.linear.constant += std::exchange(own.constant, 0);
  return own;
}

Program& PeriodLp::extend() {
  has_grown_ = true;
  return lp_.program;
}

Solution PeriodLp::solve(const Point& known) {
  Program& program = lp_.program;
  for (std::size_t row = 0; row < known_parts_.size(); ++row)
    program.rows[row].body.constant = known_parts_[row].at(known);
  program.objective.constant = known_cost_.at(known);
  if (period_ == 0 || program.columns.empty()) return solver_->solve(program, {.decisive = true});
  if (std::exchange(has_grown_, false)) lp_.grow();
  return lp_.solve();
}

Solution PeriodLp::solve_for_least_miss() {
  Program elastic = lp_.program;
  Linear misses;
  for (std::size_t k = 0; k < known_parts_.size(); ++k) {
    for (const double sign : {1, -1}) {
      if (sign < 0 && !elastic.rows[k].equation) continue;
      const Linear miss = elastic.add_variable(Domain{});
      elastic.rows[k].body.add(miss, sign);
      misses += miss;
    }
  }
  elastic.minimize(misses);
  return solver_->solve(elastic, {.decisive = true});
}

Linear PeriodLp::slopes(const Point& known, const Solution& solution, bool with_cost) const {
  Linear total;
  const auto add = [&](const Bilinear& body, double factor) {
    if (factor == 0) return;
    body.differentiate(
        [&](int column, const Linear& slope) { total.add(Linear::of(column), factor * slope.at(known)); });
  };
  add(known_cost_, with_cost ? 1 : 0);
  for (std::size_t row = 0; row < known_parts_.size(); ++row) add(known_parts_[row], -solution.duals[row]);
  total.compact();
  return total;
}

void PeriodLp::respond(const Solution& solution, Point& point) const {
  for (const auto& [column, response] : responses_) point[column] = response.at(solution.values);
}

}  // namespace seawall

#include "mip/any_point.hpp"

#include <array>
#include <utility>

#include "mip/turn.hpp"

namespace seawall {

// The heuristics are a matter of luck, so short and different tries beat one long one.
void settle_for_any_point(const Program& mip, Solution& stopped, Solver& solver) {
  if (stopped.outcome != Outcome::stopped || !stopped.values.empty()) return;
  const Turn turn(solver, "any_point");
  if (!turn) return;
  Linear integers;
  for (int column = 0; std::cmp_less(column, mip.columns.size()); ++column) {
    if (mip.columns[column].integer && range(mip.columns[column]).finite()) integers += Linear::of(column);
  }
  constexpr std::array signs{-1.0, 0.0, 1.0};
  constexpr Request first_point{.absolute_gap = 1e9, .decisive = true, .heuristics = true, .untuned = true};
  Program other = mip;
  Solution any{.outcome = Outcome::stopped};
  for (std::size_t tries = 0; any.outcome == Outcome::stopped && any.values.empty(); ++tries) {
    if (solver.is_out_of_time()) return;
    other.minimize(signs.at(tries % signs.size()) * integers);
    any = solver.solve_within(3 * std::pow(1.3, tries), other, first_point);
  }
  if (any.outcome == Outcome::infeasible) stopped = any;
  if (!any.solved() && any.duals.empty()) return;
  const Solution fitted = solver.solve(mip.with_integers_at(any.values));
  if (fitted.solved()) std::tie(stopped.values, stopped.objective) = std::pair(fitted.values, fitted.objective);
}

}  // namespace seawall

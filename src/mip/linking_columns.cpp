#include "mip/linking_columns.hpp"

#include <utility>

#include "mip/interior_point.hpp"
#include "tuning/constants.hpp"

namespace seawall {

Basis basis_by_linking_columns(const Program& lp, std::size_t count, Solver& solver) try {
  const Solution near = near_optimum(lp, solver);
  if (!near.solved()) return {};
  Program held = lp;
  Basis basis;
  // The small step lets the links enter the basis. Set free at once, each would jump to a bound.
  for (const double step : {0.0, tuning::linking_columns::first_step}) {
    for (std::size_t k = 0; k < count; ++k) {
      const double value = std::clamp(near.values[k], lp.columns[k].lower, lp.columns[k].upper);
      held.columns[k] = {.lower = std::max(lp.columns[k].lower, value - step),
                         .upper = std::min(lp.columns[k].upper, value + step)};
    }
    basis = solver.solve_within(infinity, held, {.basis = &basis}).basis;
  }
  return basis;
} catch (const SolverError&) {
  return {};
}

}  // namespace seawall

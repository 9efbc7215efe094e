#include "workers/refit.hpp"

#include "form/presolve.hpp"
#include "form/propagate.hpp"
#include "mip/turn.hpp"
#include "provers/dense_policy.hpp"

namespace seawall {

std::optional<Refit> refit_to_policy(const Form& form, const Point& worst, double enough, Solver& solver) {
  const Turn turn(solver, "refit");
  if (!turn) return std::nullopt;
  Form open = fixed(form, form.integers(form.x), worst);
  propagate(open.box, open.first_stage, open.x);
  remove_fixed(open);
  // Without the rows that hold a continuous x, the set contains that of every decision that may come out.
  std::erase_if(open.set, [&](const Row& row) { return open.holds(row.body, Stage::first_stage); });
  presolve(open, solver);

  std::optional<Refit> best;
  const double end = 1 + 2 * solver.effort();
  for (DensePolicy policy(open, worst, solver); policy.can_grow(true) && solver.effort() + policy.effort() < end;) {
    const std::optional<SolvedPolicy> solved = policy.grow();
    if (solved && solved->guarantee < (best ? best->guarantee : infinity))
      best = {.decision = solved->suspect, .guarantee = solved->guarantee};
    if (best && best->guarantee <= enough) break;
  }
  return best;
}

}  // namespace seawall

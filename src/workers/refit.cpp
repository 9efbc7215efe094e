#include "workers/refit.hpp"

#include <utility>

#include "form/presolve.hpp"
#include "form/propagate.hpp"
#include "mip/turn.hpp"
#include "provers/improving_policy.hpp"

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
  const std::unique_ptr<ImprovingPolicy> policy = start_dense_policy(std::move(open), worst, solver);
  while (solver.effort() + policy->effort() < end) {
    auto [guarantee, decision] = policy->step(enough);
    if (guarantee < (best ? best->guarantee : infinity))
      best = {.decision = std::move(decision), .guarantee = guarantee};
    if (best && best->guarantee <= enough) break;
  }
  return best;
}

}  // namespace seawall

#include "methods/ccg/refit.hpp"

#include "form/presolve.hpp"
#include "form/propagate.hpp"
#include "provers/dense_policy.hpp"

namespace seawall {

std::optional<Refit> refit_to_policy(const Form& form, const Point& worst, double enough, Solver& solver) {
  Form open = fixed(form, form.integers(form.x), worst);
  propagate(open.box, open.first_stage, open.x);
  remove_fixed(open);
  // Without the rows that hold a continuous x, the set contains that of every decision that may come out.
  std::erase_if(open.set, [&](const Row& row) { return open.holds(row.body, Stage::first_stage); });
  presolve(open, solver);

  std::optional<Refit> best;
  for (GrowingPolicy policies(open, worst, solver); policies.can_grow(true) && !(best && best->guarantee <= enough);) {
    const PolicyBound policy = policies.grow();
    if (policy.cost < (best ? best->guarantee : infinity))
      best = {.decision = policy.suspect, .guarantee = policy.cost};
  }
  return best;
}

}  // namespace seawall

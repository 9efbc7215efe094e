#include "methods/plain.hpp"

namespace seawall {

Status solve_to_gap(Program program, const Form& form, Ledger& ledger, Solver& solver,
                    const std::function<void(const Solution&)>& record) {
  // With the constant in place, the solver's relative gap is the user's.
  const double shift = form.cost_offset / form.cost_unit;
  program.objective += shift;
  const auto record_shifted = [&](Solution solution) {
    solution.bound -= shift;
    solution.objective -= shift;
    record(solution);
  };
  const double gap = 0.99 * ledger.options().gap;
  try {
    const Solution best = solver.solve(
        program, {.absolute_gap = gap / form.cost_unit, .relative_gap = gap, .decisive = true, .heuristics = true});
    if (!best.solved()) return best.outcome == Outcome::infeasible ? Status::infeasible : Status::unbounded;
    record_shifted(best);
  } catch (const Stopped& stopped) {
    record_shifted(*stopped.partial);
    throw;
  }
  ledger.end_iteration();
  return Status::stalled;  // Unless the gap is closed, which the ledger checks.
}

Status solve_as_one_mip(const Form& form, Ledger& ledger, Solver& solver) {
  ledger.use_units(form);
  if (ledger.closed()) return Status::optimal;
  if (ledger.out_of_iterations()) return Status::iteration_limit;
  ledger.enter(Phase::master);
  Subproblem whole(form, {&form.x, &form.u, &form.y}, {&form.first_stage, &form.set, &form.recourse});
  whole.program.minimize(embed(whole.program, form.cost, whole.binding));
  return solve_to_gap(std::move(whole.program), form, ledger, solver, [&](const Solution& solution) {
    ledger.raise_bound(solution.bound);
    if (solution.objective < infinity)
      ledger.offer_decision(values_of(whole.binding, solution.values), solution.objective);
  });
}

}  // namespace seawall

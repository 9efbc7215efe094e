#include "methods/plain.hpp"

namespace seawall {

Status solve_to_gap(Program program, const Form& form, Run& run, Solver& solver,
                    const std::function<void(const Solution&)>& record) {
  // With the constant in place, the solver's relative gap is the user's.
  const double shift = form.cost_offset / form.cost_unit;
  program.objective += shift;
  const double gap = 0.99 * run.options().gap;
  Solution best = solver.solve_within(infinity, program,
                                      {.absolute_gap = gap / form.cost_unit,
                                       .relative_gap = gap,
                                       .decisive = true,
                                       .heuristics = true,
                                       .untuned = true});
  if (best.outcome == Outcome::infeasible) return Status::infeasible;
  if (best.outcome == Outcome::unbounded) return Status::unbounded;
  best.bound -= shift;
  best.objective -= shift;
  record(best);
  if (!best.solved()) throw Stopped();
  run.end_iteration();
  return Status::stalled;  // Unless the gap is closed, which the run checks.
}

Status solve_as_one_mip(const Form& form, Run& run, Solver& solver) {
  run.use_units(form);
  if (run.closed()) return Status::optimal;
  if (run.out_of_iterations()) return Status::iteration_limit;
  run.enter(Phase::master);
  Subproblem whole(form, {&form.x, &form.u, &form.y}, {&form.first_stage, &form.set, &form.recourse});
  whole.program.minimize(embed(whole.program, form.cost, whole.binding));
  return solve_to_gap(std::move(whole.program), form, run, solver, [&](const Solution& solution) {
    run.raise_bound(solution.bound);
    if (solution.objective < infinity)
      run.offer_decision(values_of(whole.binding, solution.values), solution.objective);
  });
}

}  // namespace seawall

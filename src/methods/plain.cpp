#include "methods/plain.hpp"

#include "mip/effort.hpp"

namespace seawall {

Solution solve_to_gap(const Program& program, const Form& form, Run& run, Solver& solver, double budget, double share) {
  const double gap = share * run.options().gap;
  return solver.solve_within(budget, program,
                             {.absolute_gap = gap / form.cost_unit,
                              .relative_gap = gap,
                              .decisive = true,
                              .heuristics = !program.is_lp(),
                              .untuned = true,
                              .interior = suits_interior_point(program)});
}

std::string unbounded_along(const ModelData& model, int column) {
  return "from the admissible decision shown, the objective improves without end along " + model.name(column) +
         ", in every scenario";
}

Status finish_with(const Solution& solution, Run& run) {
  if (solution.outcome == Outcome::infeasible) return Status::infeasible;
  if (solution.outcome == Outcome::unbounded) return Status::unbounded;
  if (!solution.solved()) throw Stopped();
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
  const Solution best = solve_to_gap(whole.program, form, run, solver);
  if (best.outcome != Outcome::infeasible) run.raise_bound(best.bound);
  if (best.objective < infinity) run.offer_decision(values_of(whole.binding, best.values), best.objective);
  return finish_with(best, run);
}

}  // namespace seawall

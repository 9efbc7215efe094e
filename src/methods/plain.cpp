#include "methods/plain.hpp"

#include "mip/effort.hpp"

namespace seawall {

Solution solve_to_gap(const Program& program, const Form& form, Context& context, double budget, double share) {
  Solver& solver = context.solver;
  const double gap = share * context.options.gap;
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

Status finish_with(const Solution& solution, Context& context) {
  if (solution.outcome == Outcome::infeasible) return Status::infeasible;
  if (solution.outcome == Outcome::unbounded) return Status::unbounded;
  if (!solution.solved()) throw Stopped();
  context.end_iteration();
  return Status::stalled;  // Unless the gap is closed, which the board checks.
}

Status solve_as_one_mip(const Form& form, Context& context) {
  Board& board = context.board;
  board.use_units(form);
  if (board.closed()) return Status::optimal;
  if (context.out_of_iterations()) return Status::iteration_limit;
  context.enter(Phase::master);
  Subproblem whole(form, {&form.x, &form.u, &form.y}, {&form.first_stage, &form.set, &form.recourse});
  whole.program.minimize(embed(whole.program, form.cost, whole.binding));
  const Solution best = solve_to_gap(whole.program, form, context);
  if (best.outcome != Outcome::infeasible) board.raise_bound(best.bound);
  if (best.objective < infinity) board.offer_decision(values_of(whole.binding, best.values), best.objective);
  return finish_with(best, context);
}

}  // namespace seawall

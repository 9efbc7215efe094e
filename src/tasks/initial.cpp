#include "tasks/initial.hpp"

#include "tasks/given.hpp"

namespace seawall {

bool has_initial_decision(const ModelData& model, Run& run) {
  if (run.options().initial.empty()) return false;
  Point point(model.variables.size());
  read_stage(model, run.options().initial, Stage::first_stage, point);
  const Form form = standard_form(model);
  const std::optional<std::string> broken = fault(model, form.box, form.x, form.first_stage, point);
  if (broken) run.note("the initial decision was left out, since " + *broken);
  return !broken;
}

Point initial_point(const ModelData& model, const Form& form, Run& run, Solver& solver) {
  run.use_units(form);
  auto [program, binding] = Subproblem(form, {&form.x}, {&form.first_stage});
  Linear distance;
  for (const int column : form.x) {
    if (model.stage(column) != Stage::first_stage) continue;
    const double given = (run.options().initial.at(model.name(column)) - form.origin[column]) / form.unit[column];
    const Linear away = program.add_variable(Domain{});
    program.require(away >= binding[column] - given);
    program.require(away >= given - binding[column]);
    distance += away;
  }
  program.minimize(distance);
  const Solution nearest = solver.solve(program);
  return nearest.solved() ? values_of(binding, nearest.values) : Point{};
}

void prove_initial_decision(const ModelData& model, const Form& form, Run& run) {
  const Options& options = run.options();
  const Result found =
      Model(model).evaluate(options.initial, {.gap = options.gap,
                                              .time_limit = std::max(0.0, run.seconds_left() / 4),
                                              .threads = options.threads,
                                              .progress = [&](const Progress&) { return run.seconds_left() > 0; },
                                              .backend = options.backend,
                                              .solver_options = options.solver_options});
  if (found.status == Status::infeasible) run.note("the initial decision is not admissible");
  if (!found.objective) return;
  run.use_units(form);
  run.offer_decision(run.units().point_of({&found.first_stage, &found.worst_case, &found.recourse}),
                     run.cost_of(*found.objective));
}

}  // namespace seawall

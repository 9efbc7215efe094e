#include "tasks/initial.hpp"

#include "tasks/given.hpp"

namespace seawall {

bool has_initial_decision(Context& context) {
  const ModelData& model = context.model;
  Board& board = context.board;
  if (context.options.initial.empty()) return false;
  Point point(model.variables.size());
  read_stage(model, context.options.initial, Stage::first_stage, point);
  const Form form = standard_form(model);
  const std::optional<std::string> broken = fault(model, form.box, form.x, form.first_stage, point);
  if (broken) board.note("the initial decision was left out, since " + *broken);
  return !broken;
}

Point initial_point(const Form& form, Context& context) {
  const ModelData& model = context.model;
  Board& board = context.board;
  Solver& solver = context.solver;
  board.use_units(form);
  auto [program, binding] = Subproblem(form, {&form.x}, {&form.first_stage});
  Linear distance;
  for (const int column : form.x) {
    if (model.stage(column) != Stage::first_stage) continue;
    const double given = (context.options.initial.at(model.name(column)) - form.origin[column]) / form.unit[column];
    const Linear away = program.add_variable(Domain{});
    program.require(away >= binding[column] - given);
    program.require(away >= given - binding[column]);
    distance += away;
  }
  program.minimize(distance);
  const Solution nearest = solver.solve(program);
  return nearest.solved() ? values_of(binding, nearest.values) : Point{};
}

void prove_initial_decision(const Form& form, Context& context) {
  const ModelData& model = context.model;
  Board& board = context.board;
  const Result found = Model(model).evaluate(context.options.initial, context.child(context.end_of_limit()));
  if (found.status == Status::infeasible) board.note("the initial decision is not admissible");
  if (!found.objective) return;
  board.use_units(form);
  board.offer_decision(board.units().point_of({&found.first_stage, &found.worst_case, &found.recourse}),
                       board.cost_of(*found.objective));
}

}  // namespace seawall

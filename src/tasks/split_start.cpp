#include "tasks/split_start.hpp"

#include "seawall/error.hpp"
#include "tasks/solve.hpp"
#include "tasks/transformed.hpp"

namespace seawall {

std::optional<Proposal> solve_split(const std::vector<int>& columns, const Form& form, Context& context) {
  Board& board = context.board;
  board.use_units(form);
  context.enter(Phase::master);
  const ModelData& model = context.model;
  // The rest of the gap and of the time is for the proof on the model itself.
  Options options = context.child(context.end_of_limit());
  options.gap /= 2;
  options.method = context.options.method;
  options.iteration_limit = context.options.iteration_limit;
  options.initial = context.options.initial;
  if (!context.options.checkpoint.empty()) options.checkpoint = context.options.checkpoint.string() + ".split";
  options.progress = [&](const Progress& progress) {
    // The step may yet withdraw it, and start again.
    context.announce(progress.bound, {});
    if (progress.iteration_ended) context.end_iteration();
    return context.seconds_left() > 0;
  };
  Result found;
  try {
    const Transform relaxation = split(model, columns);
    const Engine engine{
        .parameters = context.solver.parameters, .statistics = context.solver.statistics, .explains = false};
    found = as_far_as_it_holds(relaxation.fit, solve(relaxation.variant, options, engine));
  } catch (const InputError& error) {
    board.result.notes.push_back(std::string("the split was left out: ") + error.what());
  }
  context.announce({}, {});
  for (const std::string& assumption : found.assumptions) board.assume(assumption);
  if (found.bound) board.raise_bound(board.cost_of(*found.bound));
  const std::optional<Candidate>& best = found.candidate;
  if (!best) return std::nullopt;

  Proposal proposal{.point = Point(form.box.size()), .estimate = board.cost_of(best->value)};
  for (const int column : form.x) {
    const std::string& name = model.name(column);
    const double given = (best->first_stage.contains(name) ? best->first_stage : best->worst_case).at(name);
    const double value = (given - form.origin[column]) / form.unit[column];
    proposal.point[column] = std::clamp(value, form.box[column].lower, form.box[column].upper);
    // Bounds that come from a better decision's cost may shut this one out.
    if (std::abs(proposal.point[column] - value) > tolerance::solver) return std::nullopt;
  }
  return proposal;
}

}  // namespace seawall

#include "tasks/split_start.hpp"

#include "form/variants.hpp"
#include "seawall/error.hpp"
#include "tasks/solve.hpp"

namespace seawall {

std::optional<Proposal> solve_split(const ModelData& model, const std::vector<int>& columns, const Form& form,
                                    Run& run) {
  run.use_units(form);
  run.enter(Phase::master);
  Options options = run.options();
  options.split.clear();
  options.mappings.clear();
  // The rest of the gap and of the time is for the proof on the model itself.
  options.gap /= 2;
  if (options.time_limit) options.time_limit = 0.8 * std::max(0.0, run.seconds_left());
  if (!options.checkpoint.empty()) options.checkpoint += ".split";
  options.progress = [&](const Progress& progress) {
    // The step may yet withdraw it, and start again.
    run.announce(progress.bound, {});
    if (progress.iteration_ended) run.end_iteration();
    return run.seconds_left() > 0;
  };
  Result split;
  try {
    split = solve(split_model(model, columns), options, {.explains = false});
  } catch (const InputError& error) {
    run.result.notes.push_back(std::string("the split was left out: ") + error.what());
  }
  run.announce({}, {});
  for (const std::string& assumption : split.assumptions) run.assume(assumption);
  if (split.bound) run.raise_bound(run.cost_of(*split.bound));
  if (!split.objective) return std::nullopt;

  Proposal proposal{.point = Point(form.box.size()), .estimate = run.cost_of(*split.objective)};
  for (const int column : form.x) {
    const std::string& name = model.name(column);
    const double given = (split.first_stage.contains(name) ? split.first_stage : split.worst_case).at(name);
    const double value = (given - form.origin[column]) / form.unit[column];
    proposal.point[column] = std::clamp(value, form.box[column].lower, form.box[column].upper);
    // Bounds that come from a better decision's cost may shut this one out.
    if (std::abs(proposal.point[column] - value) > tolerance::solver) return std::nullopt;
  }
  return proposal;
}

}  // namespace seawall

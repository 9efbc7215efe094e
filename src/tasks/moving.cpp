#include "tasks/moving.hpp"

#include "form/moving_balls.hpp"
#include "form/variants.hpp"
#include "methods/ccg/mappings.hpp"
#include "tasks/audit.hpp"
#include "tasks/careful.hpp"
#include "tasks/given.hpp"
#include "tasks/model_parts.hpp"

namespace seawall {

Result with_balls_fixed(const ModelData& model, const Options& options, const Values& decision,
                        const std::function<Result(const ModelData&, const Options&, const Values&)>& task) {
  const std::optional<FixedBalls> fixed = FixedBalls::of(model);
  if (!fixed) return task(model, options, decision);
  check_mappings(model, options.mappings);
  split_columns(model, options.split);
  // Insights speak of u, and cost only time when they are left out.
  Options plain = options;
  plain.split.clear();
  plain.mappings.clear();
  Point given(model.variables.size());
  if (!decision.empty()) read_stage(model, decision, Stage::first_stage, given);
  Result result = task(fixed->variant(), plain, decision.empty() ? decision : fixed->decision_in_variant(decision));

  const auto translate = [&](auto& found) {
    found.worst_case = fixed->scenario_in_model(found.first_stage, found.worst_case);
    found.first_stage = own_values(model, found.first_stage);
    found.recourse = own_values(model, found.recourse);
  };
  translate(result);
  if (result.candidate) translate(*result.candidate);
  if (!result.defeats.empty()) {
    result.defeats.clear();
    result.notes = model.warnings;
    result.notes.emplace_back("no decision is admissible: each meets a scenario of its own set with no recourse");
  }
  const auto [violation, fault] = audit(model, result, Stage::uncertain);
  result.violation = violation;
  if (fault) withdraw(result, fault->words);
  if (fault && result.status == Status::optimal) result.status = Status::stalled;
  return result;
}

}  // namespace seawall

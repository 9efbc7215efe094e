#include "tasks/transformed.hpp"

#include <deque>
#include <utility>

#include "form/variants.hpp"
#include "methods/mappings.hpp"
#include "seawall/model.hpp"
#include "tasks/audit.hpp"
#include "tasks/given.hpp"
#include "tasks/retries.hpp"

namespace seawall {
namespace {

// The way back gets a second and a tenth of the task's time, or less if the limit is near.
Options options_for_way_back(Steps& steps, const Result& result) {
  const bool is_interrupted = result.status == Status::interrupted;
  Options options = steps.closing_step();
  options.time_limit = std::min(options.time_limit.value_or(infinity), is_interrupted ? 1 : 1 + result.seconds / 10);
  // It would only repeat its request to stop.
  if (is_interrupted) options.progress = nullptr;
  return options;
}

// What is wrong with them is said in the terms of the user's model.
void check_what_is_given(const ModelData& model, const Options& options, const Values& decision) {
  check_mappings(model, options.mappings);
  split_columns(model, options.split);
  Point given(model.variables.size());
  if (!decision.empty()) read_stage(model, decision, Stage::first_stage, given);
}

}  // namespace

void bring_back(const Transform& transform, const ModelData& model, Steps& steps, Result& result) {
  steps.describe(transform.activity);
  Steps closing(transform.is_thorough ? steps.closing_step() : options_for_way_back(steps, result));
  transform.back(result, [&](const ModelData& part, const Values& decision) {
    return closing.may_go_on() ? Model(part).evaluate(decision, closing.side_step()) : Result{};
  });
  result.seconds += closing.seconds();
  confirm(model, result);
}

void confirm(const ModelData& model, Result& result) {
  const auto [violation, worst_found, fault] = audit(model, result, Stage::uncertain);
  std::tie(result.violation, result.worst_found) = std::pair(violation, worst_found);
  if (fault) withdraw(result, fault->words);
  if (fault && result.status == Status::optimal) result.status = Status::stalled;
}

Result after_exact_transforms(const ModelData& model, Options options, Values decision, const Task& task,
                              bool is_textbook) {
  Steps steps(options);
  std::deque<Transform> transforms;
  const auto after = [&](std::size_t count) -> const ModelData& {
    return count == 0 ? model : transforms[count - 1].variant;
  };
  for (const auto make : {substitute_deviations, fix_balls, linearise_products, dualise_prices}) {
    if (is_textbook && (make == fix_balls || make == dualise_prices)) continue;
    std::optional<Transform> transform = make(after(transforms.size()));
    if (!transform) continue;
    if (transforms.empty()) check_what_is_given(model, options, decision);
    transforms.emplace_back(std::move(*transform)).there(options, decision);
  }
  Result result = task(after(transforms.size()), options, decision);
  for (std::size_t count = transforms.size(); count-- > 0;) bring_back(transforms[count], after(count), steps, result);
  return result;
}

Result as_far_as_it_holds(Fit fit, Result result) {
  if (!passes_bounds(fit)) result.bound = result.gap = std::nullopt;
  if (passes_guarantees(fit)) return result;
  result.candidate = as_candidate(result, result.objective);
  result.objective = result.gap = std::nullopt;
  return result;
}

}  // namespace seawall

#include "tasks/swap.hpp"

#include <algorithm>

#include "form/prices.hpp"
#include "tasks/audit.hpp"
#include "tasks/careful.hpp"
#include "tasks/model_parts.hpp"
#include "tasks/steps.hpp"

namespace seawall {
namespace {

// The prices that come with the variant's worst case are any in the set, and its response is the best against all of
// them. Returns whether the worst prices were found.
bool find_worst_prices(const ModelData& model, Steps& steps, const Values& decision, Values& scenario,
                       Values& response) {
  response = own_values(model, response);
  if (response.empty() || scenario.empty()) return true;
  if (!steps.may_go_on()) return false;
  const Result worst = Model(with_only_prices(model, scenario)).evaluate(decision, steps.side_step());
  if (worst.status != Status::optimal) return false;
  scenario = worst.worst_case;
  response = worst.recourse;
  return true;
}

// The worst prices are only shown, so they get a second and a tenth of the task's time, or less if the limit is near.
Options closing_options(Steps& steps, const Result& result) {
  const bool is_interrupted = result.status == Status::interrupted;
  Options options = steps.closing_step();
  options.time_limit = std::min(options.time_limit.value_or(infinity), is_interrupted ? 1 : 1 + result.seconds / 10);
  // It would only repeat its request to stop.
  if (is_interrupted) options.progress = nullptr;
  return options;
}

}  // namespace

Result with_prices_swapped(const ModelData& model, const Options& options,
                           const std::function<Result(const ModelData&)>& task) {
  const std::optional<ModelData> variant = with_prices_dualised(model);
  if (!variant) return task(model);
  Steps steps(options);
  Result result = task(*variant);
  result.algorithm += prices_dualised;
  steps.describe("finding the worst prices");
  Steps closing(closing_options(steps, result));
  bool found = find_worst_prices(model, closing, result.first_stage, result.worst_case, result.recourse);
  if (auto& other = result.candidate)
    found &= find_worst_prices(model, closing, other->first_stage, other->worst_case, other->recourse);
  result.seconds += closing.seconds();
  if (!found) result.notes.emplace_back("the prices shown are in the set, but may not be the worst");
  const auto [violation, fault] = audit(model, result, Stage::uncertain);
  result.violation = violation;
  if (fault) withdraw(result, fault->words);
  if (fault && result.status == Status::optimal) result.status = Status::stalled;
  return result;
}

}  // namespace seawall

#include "tasks/swap.hpp"

#include "form/prices.hpp"
#include "tasks/audit.hpp"
#include "tasks/careful.hpp"
#include "tasks/model_parts.hpp"

namespace seawall {
namespace {

// The prices that come with the variant's worst case are any in the set, and its response is the best against all of
// them. Returns whether the worst prices were found.
bool find_worst_prices(const ModelData& model, const Options& options, const Values& decision, Values& scenario,
                       Values& response) {
  response = own_values(model, response);
  if (response.empty() || scenario.empty()) return true;
  const Result worst = Model(with_only_prices(model, scenario)).evaluate(decision, options);
  if (worst.status != Status::optimal) return false;
  scenario = worst.worst_case;
  response = worst.recourse;
  return true;
}

}  // namespace

Result with_prices_swapped(const ModelData& model, const Options& options,
                           const std::function<Result(const ModelData&)>& task) {
  const std::optional<ModelData> variant = with_prices_dualised(model);
  if (!variant) return task(model);
  Result result = task(*variant);
  result.algorithm += prices_dualised;
  const Options brief{.gap = options.gap,
                      .time_limit = 1 + result.seconds / 10,
                      .threads = options.threads,
                      .backend = options.backend};
  bool found = find_worst_prices(model, brief, result.first_stage, result.worst_case, result.recourse);
  if (auto& other = result.candidate)
    found &= find_worst_prices(model, brief, other->first_stage, other->worst_case, other->recourse);
  if (!found) result.notes.emplace_back("the prices shown are in the set, but may not be the worst");
  const auto [violation, fault] = audit(model, result, Stage::uncertain);
  result.violation = violation;
  if (fault) withdraw(result, fault->words);
  if (fault && result.status == Status::optimal) result.status = Status::stalled;
  return result;
}

}  // namespace seawall

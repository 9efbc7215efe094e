#include "transforms/transform.hpp"

#include <memory>
#include <utility>

#include "form/integer_products.hpp"
#include "form/prices.hpp"
#include "form/variants.hpp"
#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "transforms/moving_balls.hpp"

namespace seawall {
namespace {

// The proven values, and then the candidate's.
template <class Visit>
void each_solution(Result& result, const Visit& visit) {
  visit(result.first_stage, result.worst_case, result.recourse);
  if (auto& other = result.candidate) visit(other->first_stage, other->worst_case, other->recourse);
}

// Insights speak of u, and cost only time when they are left out.
void drop_insights(Options& options, Values& /*decision*/) {
  options.split.clear();
  options.mappings.clear();
}

}  // namespace

std::optional<Transform> substitute_deviations(const ModelData& model) {
  const auto defined = std::make_shared<const DefinedValues>(model);
  if (defined->empty()) return std::nullopt;
  const auto back = [defined](Result& result, const Transform::Evaluate&) {
    each_solution(result, [&](Values&, Values& scenario, Values&) { defined->complete(scenario); });
    for (Defeat& defeat : result.defeats) defined->complete(defeat.scenario);
  };
  return Transform{.variant = defined->substituted(), .fit = Fit::exact, .there = drop_insights, .back = back};
}

std::optional<Transform> fix_balls(const ModelData& model) {
  std::optional<FixedBalls> found = FixedBalls::of(model);
  if (!found) return std::nullopt;
  const auto balls = std::make_shared<const FixedBalls>(std::move(*found));
  const auto there = [balls](Options& options, Values& decision) {
    drop_insights(options, decision);
    if (!decision.empty()) decision = balls->decision_in_variant(decision);
  };
  const auto back = [balls, &model](Result& result, const Transform::Evaluate&) {
    each_solution(result, [&](Values& decision, Values& scenario, Values& response) {
      scenario = balls->scenario_in_model(decision, scenario);
      decision = own_values(model, decision);
      response = own_values(model, response);
    });
    if (result.defeats.empty()) return;
    result.defeats.clear();
    result.notes = model.warnings;
    result.notes.emplace_back("no decision is admissible: each meets a scenario of its own set with no recourse");
  };
  return Transform{.variant = balls->variant(), .fit = Fit::exact, .there = there, .back = back};
}

std::optional<Transform> linearise_products(const ModelData& model) {
  std::optional<IntegerProducts> found = IntegerProducts::of(model);
  if (!found) return std::nullopt;
  const auto products = std::make_shared<const IntegerProducts>(std::move(*found));
  const auto there = [products](Options&, Values& decision) {
    if (!decision.empty()) decision = products->decision_in_variant(std::move(decision));
  };
  const auto back = [&model](Result& result, const Transform::Evaluate&) {
    each_solution(result, [&](Values& decision, Values&, Values& response) {
      decision = own_values(model, decision);
      response = own_values(model, response);
    });
    for (Defeat& defeat : result.defeats) defeat.decision = own_values(model, defeat.decision);
  };
  return Transform{.variant = products->variant(), .fit = Fit::exact, .there = there, .back = back};
}

ModelData without_nonconvex_terms(const ModelData& model) {
  ModelData variant = model;
  for (const auto make : {substitute_deviations, fix_balls, linearise_products}) {
    if (std::optional<Transform> transform = make(variant)) variant = std::move(transform->variant);
  }
  return variant;
}

// The prices that come with the variant's worst case are any in the set, and its response is the best against all of
// them. So the way back looks for the worst.
std::optional<Transform> dualise_prices(const ModelData& model) {
  std::optional<ModelData> variant = with_prices_dualised(model);
  if (!variant) return std::nullopt;
  const auto back = [&model](Result& result, const Transform::Evaluate& evaluate) {
    result.algorithm += prices_dualised;
    bool are_worst = true;
    each_solution(result, [&](const Values& decision, Values& scenario, Values& response) {
      response = own_values(model, response);
      if (response.empty() || scenario.empty()) return;
      const Result worst = evaluate(with_only_prices(model, scenario), decision);
      are_worst = are_worst && worst.status == Status::optimal;
      if (worst.status == Status::optimal) std::tie(scenario, response) = std::tie(worst.worst_case, worst.recourse);
    });
    if (!are_worst) result.notes.emplace_back("the prices shown are in the set, but may not be the worst");
  };
  return Transform{
      .variant = std::move(*variant), .fit = Fit::exact, .back = back, .activity = "finding the worst prices"};
}

Transform split(const ModelData& model, const std::vector<int>& columns) {
  return {.variant = split_model(model, columns), .fit = Fit::relaxation};
}

}  // namespace seawall

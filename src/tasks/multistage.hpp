// The tasks whose answer is a policy: those of a model with more than two stages, and those of Method::affine.
#pragma once

#include "tasks/solve.hpp"
#include "transforms/transform.hpp"

namespace seawall {

/// Throws InputError if a period is missing.
bool needs_policy(const ModelData& model, const Options& options);

Result solve_for_policy(const ModelData& model, const Options& options, const Engine& engine);
/// The best policy for a given decision.
Result evaluate_by_policy(const ModelData& model, const Values& decision, const Options& options, const Engine& engine);

/// Throws InputError for what no method takes beside periods.
void check_fit_for_policy(const ModelData& model);
/// The model that is solved in this one's place, in which deviations stand for the values that reveal them.
std::optional<Transform> with_deviations_seen(const ModelData& model);

/// The result's policy if that is affine. Otherwise the best affine rule for its decision, if that earns the guarantee
/// too, to within the gap. Throws InputError, which says what would work, if there is none.
Policy affine_policy_of(const Model& model, const Result& result, Options options);

}  // namespace seawall

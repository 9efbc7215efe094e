// A task on a transformed model, with the result brought back and audited.
#pragma once

#include "tasks/steps.hpp"
#include "transforms/transform.hpp"

namespace seawall {

/// The decision is the one to evaluate or to start from, and may be empty.
using Task = std::function<Result(const ModelData&, const Options&, const Values& decision)>;

/// Runs the task on the model, after each exact transform that applies to it. The textbook method gets only what
/// its user would do by hand.
Result after_exact_transforms(const ModelData& model, Options options, Values decision, const Task& task,
                              bool is_textbook = false);

/// Puts a result of an exact transform's variant in the model's terms, and confirms it.
void bring_back(const Transform& transform, const ModelData& model, Steps& steps, Result& result);

/// Audits a result that was put together from other models, and withdraws a guarantee that fails.
void confirm(const ModelData& model, Result& result);

/// Takes out of a result what a variant of this fit does not prove of the model. A guarantee of a relaxation becomes a
/// candidate.
Result as_far_as_it_holds(Fit fit, Result result);

}  // namespace seawall

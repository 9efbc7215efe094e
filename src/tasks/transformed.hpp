// A task on a transformed model, with the result brought back and audited.
#pragma once

#include "transforms/transform.hpp"

namespace seawall {

/// The decision is the one to evaluate or to start from, and may be empty.
using Task = std::function<Result(const ModelData&, const Options&, const Values& decision)>;

/// Runs the task on the model, after each exact transform that applies to it.
Result after_exact_transforms(const ModelData& model, Options options, Values decision, const Task& task);

/// Takes out of a result what a variant of this fit does not prove of the model. A guarantee of a relaxation becomes a
/// candidate.
Result as_far_as_it_holds(Fit fit, Result result);

}  // namespace seawall

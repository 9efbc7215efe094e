// A model whose prices share a budget with its demands, between a smaller set and a larger one.
#pragma once

#include "tasks/solve.hpp"

namespace seawall {

/// Solves the model, or evaluates the decision if there is one. Empty if the model is not of that kind.
std::optional<Result> with_budget_in_steps(const ModelData& model, const Values* decision, const Options& options,
                                           const Engine& engine);

}  // namespace seawall

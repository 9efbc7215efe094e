// Periods with a set that depends on the decision: branch and bound on the decisions that move the set.
//
// Where those are fixed, so is the set, and a solve gives both bounds. Over a box of them, the scenarios that are in
// the set throughout give a bound. If there are none, the model whose responses see the whole scenario gives one.
#pragma once

#include "engine/context.hpp"
#include "tasks/solve.hpp"

namespace seawall {

/// Throws InputError if such a decision has no bounds, or if a box has neither kind of bound.
Status branch_on_set(Context& context, const Engine& engine);

}  // namespace seawall

// Lets the workers of a model with periods take turns, until the gap is closed or none can narrow it.
#pragma once

#include "engine/context.hpp"
#include "multistage/multistage.hpp"

namespace seawall {

/// The set must be fixed, and not empty.
Status solve_in_periods(const MultistageForm& stages, Context& context, SolveStatic solve_static);

}  // namespace seawall

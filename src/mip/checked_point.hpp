#pragma once

#include "mip/backend.hpp"

namespace seawall {

/// What the solution's point is sure to reach, and so what a guarantee may rest on. Infinite if the point misses a row
/// or a bound once its integers are whole: a solve that was stopped may have had no time to round them.
double checked_objective(const Program& program, const Solution& solution);

}  // namespace seawall

// The objective can lead the MIP solver where there is no point at all, as in a schedule that is too tight.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// If the solve was stopped with no point, looks for one under other objectives, for as long as there is time.
void settle_for_any_point(const Program& mip, Solution& stopped, Solver& solver);

}  // namespace seawall

// A flow that some binaries shut off, and that is never worth more than one row needs, is at most that need times
// those binaries. Fixed-charge models seldom say so, and without it their relaxation is far too low. The MIP solver
// cannot see it, since the flow's bound follows from optimality and not from the rows.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// Adds those of the implied bounds that the relaxation breaks. Some optimum stays, though not every feasible point.
/// Returns whether it added any.
bool add_implied_bounds(Program& program, Solver& solver);

}  // namespace seawall

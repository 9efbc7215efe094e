// Mehrotra's primal-dual interior point method for an LP, with Gondzio's correctors. The LP of an affine policy has a
// sparse factor, and this solves it several times faster than a back end that factors no such matrix.
//
// No lower bound rests on it. Its point is checked against every row, so its objective is an upper bound.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// As `Solver::solve_within`, but a solution is only near the optimum, and has no bound. An LP goes to the back end if
/// it is small, if its factor is too dense, or if the method finds no such solution.
Solution near_optimum(const Program& lp, Solver& solver);

}  // namespace seawall

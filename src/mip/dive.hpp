// A quick point of a large MIP. On one with long rows, HiGHS may cut for minutes before it rounds.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// Solves the relaxation, and then fixes ever more integers. The bound is the relaxation's. There are no values if the
/// dive has run into a dead end.
Solution dive(const Program& mip, Solver& solver);

}  // namespace seawall

// A counterpart has a short row for each uncertain coefficient, and a budget lets few of them bind.
#pragma once

#include <optional>

#include "mip/solver.hpp"

namespace seawall {

/// Solves an LP by adding its short inequalities as they are violated. The solution has no duals. Empty if that does
/// not suit the LP.
std::optional<Solution> solve_by_row_generation(const Program& lp, Solver& solver);

}  // namespace seawall

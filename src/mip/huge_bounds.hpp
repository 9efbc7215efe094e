// People write 1e9 for no bound. A MIP solver adds such bounds up and takes them away again, and the rounding that is
// left has made it call a feasible program infeasible, with presolve and without.
#pragma once

#include <optional>

#include "mip/program.hpp"

namespace seawall {

/// The relaxation with no such bound on a continuous column. Empty if the program has none.
std::optional<Program> without_huge_bounds(const Program& program);

/// Whether a value is at such a bound. Where that is one optimum among many, its terms cancel for no reason.
bool rests_on_huge_bound(const Program& program, const Point& values);

}  // namespace seawall

// A MIP whose rows fall into parts that share no column, often one for each hour. Branch and bound on the whole would
// multiply their trees, so each is solved by itself.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// As `Solver::solve_within`, or as `Solver::solve` if there is no budget. Empty if the program does not fall apart.
std::optional<Solution> solve_by_components(const Program& mip, const Request& request, std::optional<double> budget,
                                            Solver& solver);

}  // namespace seawall

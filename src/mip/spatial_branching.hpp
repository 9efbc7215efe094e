// Branch and bound for a program with products of continuous variables, on a back end that is only linear. A node
// relaxes each product to its McCormick envelope over the node's box, and is split on a factor whose products are
// missed.
//
// The bound needs bounded factors, which `linearize` has checked.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// As `Solver::solve_within`, or as `Solver::solve` if there is no budget. The solution's duals are those of an
/// envelope.
Solution solve_by_spatial_branching(const Program& program, const Request& request, std::optional<double> budget,
                                    Solver& solver);

}  // namespace seawall

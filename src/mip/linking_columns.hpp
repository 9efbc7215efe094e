// A start for the simplex method on an LP of many small blocks that only a few columns link.
//
// From a cold start each pivot changes those columns, and so every block: the time grows with the square of the size.
// The interior point method finds their values in linear time. Held there, they leave blocks that are solved apart.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

/// The first `count` columns are the links. The basis is only a hint, and is empty if the LP seems to have no optimum.
Basis basis_by_linking_columns(const Program& lp, std::size_t count, Solver& solver);

}  // namespace seawall

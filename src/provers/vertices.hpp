// The scenarios among which the worst case of an LP recourse must lie: each integer part with each vertex of its
// continuous part.
#pragma once

#include <cstdint>
#include <functional>

#include "form/budget_set.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Its argument has values for the form's u alone. Returns whether to go on.
using VertexVisitor = std::function<bool(const Point&)>;

/// Leaves out those that another plainly outdoes. Returns whether it came to their end, which it does not if the
/// visitor has seen enough or the walk outgrows `most` vertices.
bool list_vertices(const Form& at_x, double most, Solver& solver, const VertexVisitor& visit);

}  // namespace seawall

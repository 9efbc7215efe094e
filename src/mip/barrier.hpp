// A primal-dual interior point method for an LP with second-order cones: Mehrotra's steps, under Nesterov and Todd's
// scaling. No bound rests on it. It only says where tangents belong, and offers a point that others check.
#pragma once

#include <optional>

#include "mip/solver.hpp"

namespace seawall {

/// Its first entry is at least the norm of the others.
using ConicRow = std::vector<Linear>;

struct NearOptimum {
  /// They meet the rows to within the solver's tolerance.
  Point values;
  /// For each conic row, its multipliers.
  std::vector<Point> duals;
};

/// Integers are relaxed. Empty if it does not get there, as for a program with no optimum.
std::optional<NearOptimum> solve_by_barrier(const Program& program, const std::vector<ConicRow>& cones, Solver& solver);

}  // namespace seawall

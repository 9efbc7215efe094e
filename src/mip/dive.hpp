// A quick point of a large MIP. On one with long rows, HiGHS may cut for minutes before it rounds.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

enum class Rounding : std::uint8_t {
  nearest,
  /// An integer that has a cost is fractional because something needs it, such as a unit that is half on.
  to_higher_cost,
};

/// Solves the relaxation, and then fixes ever more integers. The bound is the relaxation's. There are no values if the
/// dive has run into a dead end.
Solution dive(const Program& mip, Solver& solver, Rounding rounding = Rounding::nearest);

}  // namespace seawall

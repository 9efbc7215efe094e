// The KKT conditions of an LP whose data depend on other variables of the program. They give both the paper's OU and
// the adversary's exact MIP. The LP has no rows: a row enters the objective as an exact penalty, so its multiplier is
// bounded by construction.
#pragma once

#include <vector>

#include "mip/program.hpp"

namespace seawall {

/// A variable of the LP, held between two expressions in the parameters. The first never exceeds the second.
struct Between {
  int column;
  Linear lower;
  Linear upper;
};

/// `weight` times the least of the pieces. They are affine in the LP's variables once the parameters are known.
struct Minimum {
  double weight = 1;
  std::vector<Bilinear> pieces;
  /// Further restricts the value of the minimum. Parameters for which the maximiser lies outside are cut off.
  Interval allowed{.lower = -infinity, .upper = infinity};
};

/// `weight * min(0, rows)`: the price of the largest violation among rows that should not be negative.
Minimum penalty(double weight, std::vector<Bilinear> rows);

struct Least {
  /// The value of a minimum, without its weight.
  Linear value;
  /// A convex combination of the pieces that uses only those which attain the value.
  std::vector<Linear> shares;
  /// For each piece, a binary or a constant that is 1 if it has a share.
  std::vector<Linear> in_use{};
};

/// Makes the variables maximise the sum of the minima, and returns each minimum there.
std::vector<Least> add_maximizer(Program& program, const std::vector<Between>& variables,
                                 const std::vector<Minimum>& objective);

}  // namespace seawall

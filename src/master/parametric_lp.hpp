// The paper's LP(x, u_d, pieces) for one cut, with x as its parameter.
#pragma once

#include <vector>

#include "form/cut.hpp"

namespace seawall {

struct ParametricLp {
  ParametricLp(const Form& whole, const Cut& cut);

  /// Holds the set with the cut's integer part in place and its equations substituted. Its u are the LP's variables.
  Form form;
  std::vector<Minimum> goal;
  /// Where a row bounds one u, and never crosses its other bound, it needs no multiplier.
  std::vector<Between> limits;
  /// The other rows that hold a continuous u. None should be negative.
  std::vector<Bilinear> rows;
  /// The rows that hold x alone. Where one is negative, U(x) has no scenario with this integer part.
  std::vector<Linear> gates;
  /// Whether the LP is feasible wherever U(x) is not empty.
  bool always_feasible;
};

}  // namespace seawall

// A scenario that is affine in the decision, and lies in U(x) for every x of a box. It is a cut for those x, and needs
// none of the binaries of a parametric one. An LP finds it.
//
// The bound needs that each row of the set holds over the whole box. Along the scenario a row is at most quadratic in
// x, and the LP writes it as a sum of products that cannot be negative there, as in Handelman's theorem.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct WantedScenario {
  /// A decision in the box, and a member of its set.
  const Point& point;
  /// The u that may leave their values there. They must be continuous.
  std::vector<int> moving;
  /// With x as in the point, the scenario maximises it at that decision, and next at the centre of the box.
  Bilinear harm{};
  /// Whether it must be the point's own scenario at the point's decision.
  bool is_exact = false;
};

/// The value of each moving u, in terms of x. Empty if there is none.
std::optional<std::vector<Definition>> affine_scenario(const Form& form, const Box& box, const WantedScenario& wanted,
                                                       Solver& solver);

}  // namespace seawall

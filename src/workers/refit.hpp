// A decision that is tuned to its true worst case may suit an affine policy badly, and then its guarantee is loose.
// Choosing the continuous x together with the policy gives a decision nearby whose guarantee is better.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct Refit {
  Point decision;
  /// Holds if the decision leaves the set not empty.
  double guarantee;
};

/// For a form with an LP recourse. Keeps the integer x of `worst`, which is a decision with a bad scenario for it.
/// Ends early at a guarantee of `enough`.
std::optional<Refit> refit_to_policy(const Form& form, const Point& worst, double enough, Solver& solver);

}  // namespace seawall

// An upper bound on the worst case from one LP: the best response that is affine in u, over the set's relaxation.
// Both the restriction and the relaxation can only overstate the worst case.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct PolicyBound {
  /// Infinite if no such policy is feasible.
  double cost = infinity;
  /// A point of the set's relaxation at which the LP's duals say that the policy suffers most. Empty with no policy.
  Point suspect{};
};

/// For a form with x and the integer recourse fixed. The y in `adaptive` follow u, and the others do not.
PolicyBound affine_policy(const Form& form, const std::vector<int>& adaptive, Solver& solver);

}  // namespace seawall

// An upper bound on the worst case from one LP: the best response that is affine in u, over the set's relaxation.
// Both the restriction and the relaxation can only overstate the worst case.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct PolicyBound {
  /// Infinite if no such policy is feasible.
  double cost = infinity;
  /// A point of the set's relaxation at which the LP's duals say that the policy suffers most. Empty if the LP has no
  /// solution.
  Point suspect{};
  /// The y that do not follow u, but would improve the policy if they did. The most promising come first.
  std::vector<int> wanted{};
};

/// The y, with those first that are most likely to follow u: the least reduced cost at the scenario in `point`.
std::vector<int> by_reduced_cost(const Form& form, const Point& point, Solver& solver);

/// For a form with x and the integer recourse fixed. The y in `adaptive` follow u, and the others do not.
PolicyBound affine_policy(const Form& form, const std::vector<int>& adaptive, double typical_cost, Solver& solver);

}  // namespace seawall

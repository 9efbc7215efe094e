// An upper bound on the worst case from one LP: the best response that is affine in u, over the set's relaxation.
// Both the restriction and the relaxation can only overstate the worst case.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct PolicyBound {
  /// Infinite if no such policy is feasible.
  double cost = infinity;
  /// A point of the set's relaxation at which the LP's duals say that the policy suffers most, with the x that it
  /// chose. Empty if the LP has no solution.
  Point suspect{};
  /// The y that do not follow u, but would improve the policy if they did. The most promising come first.
  std::vector<int> wanted{};
};

/// The MIP that chooses x together with a policy in which every continuous y follows u. Its value is their guarantee.
/// The set holds no x.
Program best_affine_policy(const Form& form);

/// Starts with the few y that look useful in one scenario, and lets more of them follow u as the duals ask.
class GrowingPolicy {
 public:
  /// The form has its integers fixed, and no x in its set. Any x that is left is chosen along with the policy.
  GrowingPolicy(const Form& form, const Point& scenario, Solver& solver);

  /// If `thrifty`, a last few y are not worth a whole LP.
  [[nodiscard]] bool can_grow(bool thrifty) const;
  PolicyBound grow();

 private:
  [[nodiscard]] std::size_t room() const;

  const Form* form_;
  Solver* solver_;
  double typical_cost_;
  std::vector<int> adaptive_;
  std::vector<int> wanted_;
  /// Empty before the first LP.
  std::optional<double> last_cost_;
};

}  // namespace seawall

// An affine policy in which some y follow all of u. It starts with the few that look useful in one scenario, and takes
// more as the duals ask.
//
// The proof needs only a policy that misses no row over the set's relaxation. A y that multiplies a u is constant in
// it.
#pragma once

#include "provers/affine_policy.hpp"

namespace seawall {

class DensePolicy {
 public:
  /// The form has its integers fixed, and no x in its set. Any x that is left is chosen along with the policy.
  DensePolicy(const Form& form, const Point& scenario, Solver& solver);

  /// If `thrifty`, a last few y are not worth a whole LP.
  [[nodiscard]] bool can_grow(bool thrifty) const;
  /// Of the next LP.
  [[nodiscard]] double effort() const;
  std::optional<SolvedPolicy> grow();

 private:
  [[nodiscard]] std::size_t room() const;
  [[nodiscard]] std::size_t step() const;
  [[nodiscard]] std::vector<int> price(const SolvedPolicy& solved) const;

  const Form* form_;
  Solver* solver_;
  double typical_cost_;
  std::set<int> observed_;
  Pattern pattern_;
  std::vector<int> wanted_;
  /// Empty before the first LP.
  std::optional<double> last_guarantee_;
};

}  // namespace seawall

// The best decision under an affine rule is what users would turn to instead. A solve that goes on for long tries it, so
// that it does not end with a worse guarantee.
#pragma once

#include "methods/ccg/candidate.hpp"

namespace seawall {

class AffineRule {
 public:
  AffineRule(const Form& form, Run& run, Solver& solver);

  /// Whether it has yet to be solved, and may be within `seconds`.
  [[nodiscard]] bool fits(double seconds) const { return least_effort_ < seconds; }
  /// Whether the solve has taken so long that another try costs little beside it.
  [[nodiscard]] bool is_due() const;
  void solve(double budget, BestCandidate& candidate);

 private:
  const Form* form_;
  Run* run_;
  Solver* solver_;
  /// Infinite if the set allows no such rule, or it is solved.
  double least_effort_ = infinity;
  double due_at_ = infinity;
};

}  // namespace seawall

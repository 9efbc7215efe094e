// The best decision under an affine rule is what users would turn to instead. A solve that goes on for long tries it,
// so that it does not end with a worse guarantee.
#pragma once

#include "methods/ccg/candidate.hpp"

namespace seawall {

class AffineRule {
 public:
  AffineRule(const Form& form, Run& run, Solver& solver);

  /// Whether the set allows such a rule, and it has yet to be solved.
  [[nodiscard]] bool is_open() const { return effort_ < infinity; }
  [[nodiscard]] bool is_lp() const;
  /// Its effort is foreseen from its size, and a fast machine may need a good deal less.
  [[nodiscard]] bool may_fit(double seconds) const { return effort_ < 2 * seconds; }
  /// Whether the solve has taken so long that another try costs little beside it.
  [[nodiscard]] bool is_due() const;
  void solve(double budget, BestCandidate& candidate);
  /// Where another thread solves it.
  void drop() { effort_ = infinity; }
  /// Where it holds up no other work.
  void hasten() { due_at_ = is_lp() ? 0.5 : due_at_ / 4; }

 private:
  bool cannot_beat_incumbent(Program rule);

  const Form* form_;
  Run* run_;
  Solver* solver_;
  double effort_ = infinity;
  double due_at_ = infinity;
  std::optional<double> relaxed_cost_;
};

}  // namespace seawall

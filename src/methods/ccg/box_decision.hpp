// Soyster's decision, against the corner of the box in which every u does its harm at once. Where a budget may strike
// any of many periods, the master would need many scenarios to learn that each period must be safe.
#pragma once

#include "master/master.hpp"
#include "methods/ccg/candidate.hpp"
#include "methods/ccg/loop_role.hpp"

namespace seawall {

class BoxDecision {
 public:
  BoxDecision(const Form& form, BestCandidate& candidate, Run& run, Memory& memory, Solver& solver, LoopRole role);

  /// The duals there tell which way a u does harm, where its rows do not.
  void learn_from(const Proposal& proposal) { last_ = proposal.point; }
  /// Offers it as a candidate, once the solve has gone on for long with a wide gap. False if it has found none.
  bool take_turn();

 private:
  [[nodiscard]] Point harmful_corner() const;
  [[nodiscard]] Point best_against(const Point& corner, double budget);
  void prove_held(const Point& point, double budget);

  const Form* form_;
  BestCandidate* candidate_;
  Run* run_;
  Memory* memory_;
  Solver* solver_;
  Point last_;
  /// Of the solver's effort.
  double due_at_ = infinity;
  /// Against the corner.
  double best_cost_ = infinity;
  /// Whether that came from a dive which ended far above its relaxation.
  bool is_rough_ = false;
};

}  // namespace seawall

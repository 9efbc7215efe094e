// The end of a time limit is kept for guarantees: first for the affine rule, and then for the candidate's proof.
#pragma once

#include "methods/ccg/affine_rule.hpp"
#include "methods/ccg/loop_role.hpp"

namespace seawall {

class TimeReserve {
 public:
  TimeReserve(const Form& form, Run& run, Solver& solver, LoopRole role);
  TimeReserve(const TimeReserve&) = delete;
  TimeReserve& operator=(const TimeReserve&) = delete;
  ~TimeReserve() { solver_->reserve(0); }

  /// Solves the affine rule if that is due. True when the time has come to prove the candidate.
  bool spend(BestCandidate& candidate);
  [[nodiscard]] bool owes_affine_rule() const { return affine_rule_.is_open() && keeps_time_for_rule_; }

 private:
  Solver* solver_;
  AffineRule affine_rule_;
  bool keeps_time_for_rule_ = false;
  /// In seconds.
  double for_first_proof_ = 0;
  double for_affine_rule_ = 0;
  double for_last_proof_ = 0;
};

}  // namespace seawall

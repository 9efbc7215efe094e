// An integer recourse whose relaxation is tight, as in a packing problem. The Benders tree first finds the best
// decision for the relaxed recourse, and only the decisions that this cannot rule out meet the integer one.
#pragma once

#include "master/benders.hpp"
#include "master/master.hpp"
#include "methods/ccg/candidate.hpp"

namespace seawall {

class RelaxedRecourse {
 public:
  RelaxedRecourse(const Form& form, BestCandidate& candidate, Run& run, Solver& solver);

  [[nodiscard]] const Form& form() const { return relaxed_; }
  /// Whether an integer response to the master's scenario costs little more than the relaxed one.
  [[nodiscard]] bool is_tight_at(const Proposal& proposal) const;
  /// Below this, a decision is worth the tree's search.
  [[nodiscard]] double cutoff() const;
  /// Tells the tree what the decision costs.
  void search(const Point& decision, Benders& tree);
  /// Puts the best decision so far to the integer recourse, and from then on all others. False if it has done so
  /// before.
  bool turn_integer(Benders& tree);

 private:
  void search_integer(const Scenario& suspect, Benders& tree);

  const Form* form_;
  Form relaxed_;
  BestCandidate* candidate_;
  Run* run_;
  Solver* solver_;
  Memory memory_;
  /// The relaxed worst case of the best decision.
  Scenario best_{.cost = infinity};
  bool is_integer_ = false;
};

}  // namespace seawall

// With its integers fixed, a large master is an LP and its recourse is continuous. Cuts and a good decision are
// collected there, cheaply, and only the cuts that matter go on to the true master.
#pragma once

#include <vector>

#include "master/master.hpp"
#include "methods/ccg/candidate.hpp"

namespace seawall {

/// Offers the decision of an adversary whose integer recourse was held, and shows the best response that it finds
/// without that restriction.
void offer_held_decision(Run& run, const Form& form, const Adversary& adversary, Solver& solver);

class Polisher {
 public:
  Polisher(const Form& form, Master& master, BestCandidate& candidate, Run& run, Memory& memory, Solver& solver);

  /// False if neither the master nor the best decision gained anything; then the proposal needs the full adversary.
  bool polish(const Proposal& proposal, double search_budget);
  /// Makes all of the master's present cuts stay for good.
  void pin_cuts() { pinned_ = master_->cuts.size(); }

  /// The integer x and the held recourse of each proposal so far.
  std::vector<Point> choices;

 private:
  Proposal converge(const Form& held, Master& local, Proposal proposal, double search_budget);
  void prove_held(const Form& held, Adversary& adversary, double refuted_above, double gap);
  bool select_cuts(Master& local, const Proposal& polished);

  const Form* form_;
  Master* master_;
  BestCandidate* candidate_;
  Run* run_;
  Memory* memory_;
  Solver* solver_;
  /// The integer recourse, if fixing it leaves some recourse to adapt.
  std::vector<int> held_;
  /// The master's first cuts, which are never dropped.
  std::size_t pinned_ = 0;
};

}  // namespace seawall

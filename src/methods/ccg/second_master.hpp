// Once copies of the recourse make the master slow, the Benders tree gets as much effort as they do.
#pragma once

#include "master/benders_tree.hpp"
#include "master/master.hpp"
#include "methods/ccg/candidate.hpp"

namespace seawall {

class SecondMaster {
 public:
  SecondMaster(const Form& form, const Master& master, BestCandidate& candidate, Run& run, Solver& solver)
      : master_(&master), candidate_(&candidate), run_(&run), solver_(&solver), tree_(form, solver) {}

  /// After a solve of the master that took this effort.
  void earn(double effort);
  /// Puts the tree's decisions to the search. Returns whether it has raised the bound to the candidate's cutoff.
  bool take_turn();

 private:
  const Master* master_;
  BestCandidate* candidate_;
  Run* run_;
  Solver* solver_;
  BendersTree tree_;
  /// How many of the master's cuts the tree has been told of.
  std::size_t known_ = 0;
  double credit_ = 0;
};

}  // namespace seawall

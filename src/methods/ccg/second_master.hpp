// Once copies of the recourse make the master slow, Benders cuts get as much effort as they do.
#pragma once

#include "master/benders.hpp"
#include "master/master.hpp"
#include "methods/ccg/loop_role.hpp"
#include "methods/ccg/relaxed_recourse.hpp"

namespace seawall {

class SecondMaster {
 public:
  SecondMaster(const Form& form, const Master& master, BestCandidate& candidate, Run& run, Solver& solver,
               LoopRole role);

  [[nodiscard]] bool applies() const { return benders_ != nullptr; }
  /// After a solve of the master that took this effort.
  void earn(double effort);
  /// Whether it goes first from here on, since the recourse is integer and its relaxation is tight.
  bool takes_over_from(const Proposal& proposal);
  /// Puts its decisions to the search. Returns whether it has got on, with a bound no worse than the master's.
  bool take_turn();

 private:
  void search(const Point& decision, double gap);

  const Master* master_;
  BestCandidate* candidate_;
  Run* run_;
  Solver* solver_;
  /// Of the effort, beside the master.
  double share_;
  std::optional<RelaxedRecourse> relaxed_;
  bool has_seen_proposal_ = false;
  /// Null if none suits the form.
  std::unique_ptr<Benders> benders_;
  bool has_continuous_x_ = false;
  /// How many of the master's cuts it has been told of.
  std::size_t known_ = 0;
  double credit_ = 0;
};

}  // namespace seawall

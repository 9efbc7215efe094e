// The one loop behind all of the paper's exact algorithms. It searches first, and proves last:
//
//     master  ->  search  ->  a scenario refutes x  ->  cut  ->  master
//                        \->  x survives  ->  provers  ->  a guarantee, or a scenario after all
#pragma once

#include <optional>
#include <vector>

#include "methods/ccg/approximation.hpp"
#include "methods/ccg/box_decision.hpp"
#include "methods/ccg/cutter.hpp"
#include "methods/ccg/neighbourhood_search.hpp"
#include "methods/ccg/polish.hpp"
#include "methods/ccg/second_master.hpp"
#include "methods/ccg/time_reserve.hpp"
#include "run/rival.hpp"

namespace seawall {

/// Thrown when the master stays unbounded whatever the adversary says.
struct UnboundedMaster : std::exception {
  explicit UnboundedMaster(int growing) : column(growing) {}
  int column;
};

/// Declares the margin in the result, if the bound of this master rests on it.
void disclose_margin(const Master& master, Run& run);

/// The loop for a second thread. It waits while a prover of the leader needs both cores.
Rival::Work rival_loop(const Form& form, std::vector<std::string> provers, const Solver& leaders);

class Loop {
 public:
  /// With a `search` from 1 on, the loop ends as `optimal` at the first proven decision, and records no lower bound.
  /// The number tells a checkpoint whose cuts it holds. `provers` is as in Memory.
  Loop(const Form& form, Run& run, Solver& solver, std::vector<std::string> provers, int search = 0,
       LoopRole role = LoopRole::alone);
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  ~Loop() = default;

  /// A decision of the user's, to search and prove before any other. Empty for none.
  void start_from(Point decision) { initial_ = std::move(decision); }
  /// Throws Stopped at the time limit, with all that is known in the run.
  /// `first` is a decision to examine before the master is asked for one.
  Status iterate(const std::optional<Proposal>& first = {});
  [[nodiscard]] MasterState master_state() const;
  /// Whether the time limit calls for an affine rule that has yet to be solved.
  [[nodiscard]] bool owes_affine_rule() const { return reserve_ && reserve_->owes_affine_rule(); }

 private:
  [[nodiscard]] Request master_request() const;
  void look_for_decisions();
  bool take_benders_turn();
  [[nodiscard]] bool is_short_of_nodes(const Proposal& stopped) const;
  Proposal solve_master();
  bool learn(const Proposal& proposal);
  void examine_initial();
  bool examine(const Proposal& found);
  void worsen(Adversary& adversary);
  bool prove();
  bool prove_within(double budget);
  bool approximate(const Proposal& found);
  bool polish(const Proposal& proposal);
  void mind_the_time();
  std::optional<Status> give_up(const Proposal& proposal);
  void recall();
  void end_iteration();
  [[nodiscard]] double search_budget() const;
  [[nodiscard]] bool done() const;

  const Form* form_;
  Run* run_;
  Solver* solver_;
  int search_;
  LoopRole role_;
  Aggregation aggregation_;
  Master master_;
  Memory memory_;
  Cutter cutter_;
  BestCandidate candidate_;
  Polisher polisher_;
  std::optional<SecondMaster> second_master_;
  std::optional<BoxDecision> box_decision_;
  std::optional<NeighbourhoodSearch> neighbourhood_search_;
  std::optional<TimeReserve> reserve_;
  /// Until the relaxed recourse has no more to teach.
  std::optional<Approximation> approximation_;
  std::vector<Point> approximated_;
  /// The master's estimate of the last of them.
  double approximated_estimate_ = -infinity;
  Point initial_;
  /// It is done once.
  bool may_relax_decisions_ = false;
  /// Whether the loop ends with the approximation.
  bool only_approximate_;
  /// After this much effort a master settles for the best decision that it has.
  double master_budget_ = 4;
  double last_master_effort_ = 0;
  /// Of proofs that could not yet end the solve.
  double early_proof_effort_ = 0;
  /// Whether the last search left a new candidate standing.
  bool survived_ = false;
};

}  // namespace seawall

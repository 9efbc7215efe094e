// The one loop behind all of the paper's exact algorithms:
//
//     master (x, lower bound)  ->  adversary (worst case of x, upper bound)  ->  cut  ->  master
#pragma once

#include <optional>
#include <vector>

#include "master/master.hpp"
#include "methods/ccg/approximation.hpp"
#include "methods/ccg/polish.hpp"
#include "provers/adversary.hpp"
#include "run/run.hpp"

namespace seawall {

/// Thrown when the master stays unbounded whatever the adversary says.
struct UnboundedMaster : std::exception {
  explicit UnboundedMaster(int growing) : column(growing) {}
  int column;
};

/// Declares the margin in the result, if the bound of this master rests on it.
void disclose_margin(const Master& master, Ledger& ledger);

class Loop {
 public:
  /// With a `search` from 1 on, the loop ends as `optimal` at the first proven decision, and records no lower bound.
  /// The number tells a checkpoint whose cuts it holds.
  Loop(const Form& form, Ledger& ledger, Solver& solver, Tuning tuning, int search = 0);

  /// Throws Stopped at the time limit, with all that is proven in the ledger.
  /// `first` is a decision to examine before the master is asked for one.
  Status run(const std::optional<Proposal>& first = {});
  [[nodiscard]] Lessons lessons() const;

 private:
  void recall();
  void end_iteration();
  std::optional<Status> give_up(const Proposal& proposal);
  Proposal solve_master();
  void record_bound(double bound);
  bool learn(const Proposal& proposal);
  bool approximate(const Proposal& found);
  bool polish(const Proposal& proposal);
  bool examine(const Proposal& found);
  bool has_come_before(const Proposal& proposal);
  void add_cuts(Adversary& adversary, const Proposal& proposal);
  [[nodiscard]] bool is_slipping(const Proposal& proposal) const;
  bool escalate();
  [[nodiscard]] bool done() const;

  const Form* form_;
  Ledger* ledger_;
  Solver* solver_;
  int search_;
  Master master_;
  Memory memory_;
  Polisher polisher_;
  std::vector<Proposal> refuted_;
  /// Until the relaxed recourse has no more to teach.
  std::optional<Approximation> approximation_;
  std::vector<Point> approximated_;
  /// Whether the loop ends there.
  bool only_approximate_;
  /// What the last cheap guarantee exceeded its worst case by; the next will do much the same.
  double cheap_excess_ = 0;
  bool exact_master_ = false;
};

}  // namespace seawall

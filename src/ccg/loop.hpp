// The one loop behind all of the paper's exact algorithms:
//
//     master (x, lower bound)  ->  adversary (worst case of x, upper bound)  ->  cut  ->  master
#pragma once

#include <cstdint>
#include <vector>

#include "adversary/adversary.hpp"
#include "ccg/ledger.hpp"
#include "master/master.hpp"

namespace seawall {

/// Thrown when the master stays unbounded whatever the adversary says.
struct UnboundedMaster : std::exception {
  explicit UnboundedMaster(int growing) : column(growing) {}
  int column;
};

class Loop {
 public:
  enum class Aim : std::uint8_t {
    optimum,
    /// Ends, as `optimal`, at the first proven decision, and records no lower bound.
    any_decision,
  };

  Loop(const Form& form, Ledger& ledger, Solver& solver, Shortcuts shortcuts, Aim aim = Aim::optimum);

  /// Throws Stopped at the time limit, with all that is proven in the ledger.
  Status run();

 private:
  enum class Verdict : std::uint8_t {
    refuted,   ///< The master has learnt something.
    accepted,  ///< No scenario is known that the master had not allowed for.
    repeated,  ///< The master evades a cut that it has already been given.
  };

  Proposal solve_master();
  void record_bound(double bound);
  bool improve(Proposal proposal);
  Verdict examine(const Proposal& proposal, bool must_settle);
  bool has_come_before(const Proposal& proposal);
  void drop_idle_cuts(const Proposal& polished, std::size_t first_new);
  bool escalate();
  [[nodiscard]] bool done() const;
  [[nodiscard]] double cutoff() const;

  const Form* form_;
  Ledger* ledger_;
  Solver* solver_;
  Aim aim_;
  Master master_;
  Memory memory_;
  std::vector<Proposal> refuted_;
  bool parametric_;
  bool exact_master_ = false;
  bool keep_all_cuts_ = false;
};

}  // namespace seawall

// The one loop behind all of the paper's exact algorithms:
//
//     master (x, lower bound)  ->  adversary (worst case of x, upper bound)  ->  cut  ->  master
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "adversary/adversary.hpp"
#include "ccg/approximation.hpp"
#include "ccg/ledger.hpp"
#include "ccg/polish.hpp"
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

  Loop(const Form& form, Ledger& ledger, Solver& solver, Tuning tuning, Aim aim = Aim::optimum);

  /// Throws Stopped at the time limit, with all that is proven in the ledger.
  Status run();
  [[nodiscard]] Lessons lessons() const { return master_.lessons(); }

 private:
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
  Aim aim_;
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

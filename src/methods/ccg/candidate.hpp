// The decision that has fared best against the search, and its proof so far.
#pragma once

#include "provers/adversary.hpp"
#include "run/run.hpp"

namespace seawall {

class BestCandidate {
 public:
  BestCandidate(const Form& form, Run& run, Memory& memory, Solver& solver)
      : form_(&form), run_(&run), memory_(&memory), solver_(&solver) {}

  /// An adversary for the decision, whose guarantees go to the run. Null if the decision leaves the set empty.
  [[nodiscard]] std::unique_ptr<Adversary> search(const Point& decision, double gap, double budget,
                                                  const Point& suspect = {}) const;
  /// Keeps the better of the two decisions, once the old one has met the new one's worst case. True if that is the
  /// new one, by more than the refutation's share of the gap.
  bool consider(std::unique_ptr<Adversary> adversary);
  /// The same for a decision that comes with a guarantee.
  void consider_proven(const Point& decision, double guarantee, std::string_view prover);

  /// Takes up that of the checkpoint.
  void recall();

  /// In the worst case found. Infinite if there is no candidate that may beat the incumbent.
  [[nodiscard]] double cost() const;
  /// The candidate's cost, or else the incumbent's guarantee.
  [[nodiscard]] double best_cost() const { return std::min(cost(), run_->upper()); }
  /// The candidate, or else the incumbent, with its worst case. Empty if there is neither.
  [[nodiscard]] Point best_point() const;
  /// Below this, a decision is worth the master's search.
  [[nodiscard]] double cutoff() const;
  /// Whether only its proof stands between the solve and its end.
  [[nodiscard]] bool meets_bound() const;
  /// Whether a proof could lower the best guarantee.
  [[nodiscard]] bool needs_proof() const;

  /// Returns the adversary if it has found a scenario that refutes the candidate, and else null.
  Adversary* prove(double budget);
  /// After its worst case has changed.
  void update();

 private:
  [[nodiscard]] double gap() const { return run_->allowed_gap(cost()); }
  [[nodiscard]] bool is_nearly_proven() const;
  void refit();

  const Form* form_;
  Run* run_;
  Memory* memory_;
  Solver* solver_;
  std::unique_ptr<Adversary> adversary_;
  /// Those that only a proof found. A decision that comes back must not look better than it is known to be.
  std::vector<Point> worst_cases_;
  /// No prover can do more for it.
  bool exhausted_ = false;
  /// The last decision that was refitted. Another with the same integers would lead to the same one.
  Point refitted_;
};

}  // namespace seawall

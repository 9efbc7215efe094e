// The decision that has fared best against the search, and its proof so far.
#pragma once

#include "engine/board.hpp"
#include "provers/adversary.hpp"

namespace seawall {

struct Workspace;

class BestCandidate {
 public:
  explicit BestCandidate(Workspace& space);

  /// Keeps the better of the two decisions, once the old one has met the new one's worst case. True if that is the
  /// new one, by more than the refutation's share of the gap.
  bool consider(std::unique_ptr<Adversary> adversary);
  /// The same for a decision that comes with a guarantee.
  void consider_proven(const Point& decision, double guarantee, std::string_view prover);
  /// The same for the board's candidate, if that comes from another thread or a checkpoint.
  void consider_boards();
  /// Tries a scenario of the pool, if it was found for this very decision.
  void face(const Point& scenario);

  /// In the worst case found. Infinite if there is no candidate that may beat the incumbent.
  [[nodiscard]] double cost() const;
  /// The candidate's cost, or else the incumbent's guarantee.
  [[nodiscard]] double best_cost() const { return std::min(cost(), board_->upper()); }
  /// The candidate, or else the incumbent, with its worst case. Empty if there is neither.
  [[nodiscard]] Point best_point() const;
  /// Below this, a decision is worth the master's search.
  [[nodiscard]] double cutoff() const;
  /// Whether a proof could lower the best guarantee.
  [[nodiscard]] bool needs_proof() const;
  /// Whether only its proof stands between the solve and its end.
  [[nodiscard]] bool meets_bound() const;
  /// The same, or the master has nothing more to say until the cutoff moves.
  [[nodiscard]] bool holds_up_solve() const { return meets_bound() || (needs_proof() && cutoff() == awaited_at_); }
  void await_proof() { awaited_at_ = cutoff(); }
  /// The effort of its proof's next step.
  [[nodiscard]] double proof_needs() const { return adversary_->proof.needs(); }

  /// Returns the adversary if it has found a scenario that refutes the candidate, and else null.
  Adversary* prove(double budget);
  /// After its worst case has changed.
  void update();

 private:
  [[nodiscard]] double found_cost() const { return adversary_->worst().cost; }
  [[nodiscard]] double gap() const { return board_->allowed_gap(found_cost()); }
  [[nodiscard]] bool is_nearly_proven() const;
  void refit();

  Workspace* space_;
  Board* board_;
  std::unique_ptr<Adversary> adversary_;
  /// No prover can do more for it, or none needs to.
  bool exhausted_ = false;
  double awaited_at_ = -infinity;
  /// The last of the board's candidates that was considered.
  Point considered_;
  /// The last decision that was refitted. Another with the same integers would lead to the same one.
  Point refitted_;
};

}  // namespace seawall

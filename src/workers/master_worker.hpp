// The paper's algorithms: the round on the model itself, with a copy of the recourse for each cut.
#pragma once

#include "workers/approximation.hpp"
#include "workers/polish.hpp"
#include "workers/worker.hpp"

namespace seawall {

/// Thrown when the master stays unbounded whatever the adversary says.
struct UnboundedMaster : std::exception {
  explicit UnboundedMaster(int growing) : column(growing) {}
  int column;
};

class MasterWorker final : public Worker, Round {
 public:
  /// With a `search` from 1 on, it ends as `optimal` at the first proven decision, and records no lower bound. The
  /// number tells a checkpoint whose cuts it holds.
  MasterWorker(Workspace& space, int search);

  [[nodiscard]] double needs() const override { return 0; }
  /// One round. The master has a budget of its own.
  void work(double budget) override;
  /// Takes up the cuts of the checkpoint.
  void recall();
  /// Searches and proves a decision of the user's.
  void examine_initial(const Point& decision);
  /// A round with a decision that comes from elsewhere.
  void examine_first(const Proposal& proposal);

  [[nodiscard]] bool is_done() const { return search_ > 0 ? space_->board.has_decision() : space_->board.closed(); }
  [[nodiscard]] MasterState state() const;
  /// Whether it is all that runs, for the sake of its approximation or of any decision.
  [[nodiscard]] bool works_alone() const { return only_approximates_ || search_ > 0; }

  /// Whether a round has added to `state` since this was last reset. Only such rounds are iterations, so that a solve
  /// which is resumed after each one still gets on.
  bool has_iterated = false;

 private:
  void prove(Adversary& adversary, const Proposal& proposal, double refuted_above) override;
  bool cut_off(const Proposal& proposal, Adversary& adversary) override;

  [[nodiscard]] Request request() const;
  Proposal solve_master();
  [[nodiscard]] bool is_short_of_nodes(const Proposal& stopped) const;
  bool learn(const Proposal& proposal);
  bool polish(const Proposal& proposal);
  bool learn_by_search(const Proposal& proposal);
  [[nodiscard]] Proposal stepped_back(const Proposal& proposal) const;
  [[nodiscard]] double search_budget() const;
  void remedy(const Proposal& proposal);

  int search_;
  bool only_approximates_;
  double budget_;
  Polisher polisher_;
  /// Until the relaxed recourse has no more to teach.
  std::optional<Approximation> approximation_;
};

}  // namespace seawall

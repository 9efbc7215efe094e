// Once copies of an LP recourse make the master slow, a second master works with Benders cuts.
#include "workers/benders_worker.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"

namespace seawall {

void BendersWorker::work(double budget) {
  Board& board = space_->board;
  const double end = space_->solver.effort() + budget;
  const double slight = share::refutation * board.gap_at_bound();
  while (!board.closed()) {
    space_->context.enter(Phase::master);
    for (const auto& found : board.pool.news(seen_)) tree_->cuts().add_scenario(found->cut.point);
    const Point decision = tree_->next({.cutoff = cutoff(), .floor = board.lower(), .accuracy = slight, .end = end});
    if (decision.empty()) break;
    search(decision);
  }
  // A bound that only creeps up is no gain, but it may be all that the candidate lacks.
  const double bound = tree_->bound();
  if (bound > board.lower() + slight || bound >= cutoff()) board.raise_bound(bound);
}

namespace {

class LpRecourse final : public BendersWorker {
 public:
  using BendersWorker::BendersWorker;

  [[nodiscard]] double needs() const override {
    const Parameters::Benders& parameters = space_->parameters.benders;
    return space_->master_effort > parameters.slow_master ? parameters.least_turn : infinity;
  }

 private:
  [[nodiscard]] double cutoff() const override { return space_->candidate.cutoff(); }

  void search(const Point& decision) override {
    const Board& board = space_->board;
    const Parameters::Benders& parameters = space_->parameters.benders;
    std::unique_ptr<Adversary> adversary = space_->search(space_->form, decision, board.gap_at_bound(), 0);
    if (!adversary) return;
    const Scenario& worst = adversary->worst();
    if (worst.cost < cutoff()) adversary->search.climb_from(decision);
    adversary->local_search.go_on(parameters.search, std::min(cutoff(), std::numeric_limits<double>::max()));
    if (worst.cost < cutoff()) adversary->prove(test_budget(worst.cost), cutoff());
    for (const Scenario& other : adversary->search.local_optima()) {
      if (other.defeats() && other.point != worst.point) tree_->cuts().add_scenario(other.point);
    }
    space_->share(*adversary);
    space_->candidate.consider(std::move(adversary));
  }

  [[nodiscard]] double test_budget(double cost) const {
    const Board& board = space_->board;
    const Parameters::Benders& parameters = space_->parameters.benders;
    const double effort = space_->solver.effort();
    if (!board.has_decision()) return parameters.test_without_decision.after(effort);
    const bool closes_most = cost - board.lower() <= parameters.large_gain * (board.upper() - board.lower());
    return parameters.test_of_large_gain.after(closes_most && space_->form.integers(space_->form.x).empty() ? effort
                                                                                                            : 0);
  }
};

}  // namespace

std::unique_ptr<Worker> make_benders(Workspace& space) {
  if (has_integer_recourse(space.form)) return nullptr;
  for (MakeNodeCuts* make : {make_binary_cuts, make_in_out_cuts, make_local_cuts}) {
    if (std::unique_ptr<NodeCuts> cuts = make(space.form, space.solver))
      return std::make_unique<LpRecourse>(space,
                                          std::make_unique<BendersTree>(space.form, space.solver, std::move(cuts)));
  }
  return nullptr;
}

}  // namespace seawall

#include "methods/ccg/second_master.hpp"

namespace seawall {

void SecondMaster::earn(double effort) {
  constexpr double slow = 0.15;
  if (effort > slow || solver_->takes_all_as_large()) credit_ += effort;
}

bool SecondMaster::take_turn() {
  if (credit_ <= 0 || candidate_->cutoff() == infinity) return false;
  for (; known_ < master_->cuts.size(); ++known_) tree_.add_scenario(master_->cuts[known_].cut().point);
  const double end = solver_->effort() + credit_;
  while (!run_->closed() && candidate_->cutoff() < infinity) {
    run_->enter(Phase::master);
    const Point decision = tree_.next(candidate_->cutoff(), end);
    if (decision.empty()) break;
    std::unique_ptr<Adversary> adversary = candidate_->search(decision, run_->allowed_gap(candidate_->cutoff()), 0);
    if (!adversary) continue;
    if (adversary->worst().cost < candidate_->cutoff()) adversary->search.climb_from(decision);
    constexpr double budget = 0.02;
    adversary->local_search.go_on(budget, candidate_->cutoff());
    tree_.add_scenario(adversary->worst().point);
    candidate_->consider(std::move(adversary));
  }
  credit_ = end - solver_->effort();
  const double bound = std::min(tree_.bound(), run_->upper());
  if (bound <= run_->lower()) return false;
  run_->raise_bound(bound);
  // If a proof refutes the candidate, the tree is the better master to go on with.
  credit_ = std::max(credit_, solver_->effort());
  return true;
}

}  // namespace seawall

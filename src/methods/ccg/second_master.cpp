#include "methods/ccg/second_master.hpp"

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/shares.hpp"

namespace seawall {

SecondMaster::SecondMaster(const Form& form, const Master& master, BestCandidate& candidate, Run& run, Solver& solver,
                           LoopRole role)
    : master_(&master),
      candidate_(&candidate),
      run_(&run),
      solver_(&solver),
      share_(role == LoopRole::leader ? 100 : 1) {
  if (!has_integer_recourse(form)) {
    benders_ = make_benders_lp(form, solver);
    has_continuous_x_ = benders_ != nullptr;
    if (!benders_) benders_ = make_benders_tree(form, solver);
    return;
  }
  // A checkpoint does not keep the tree, so iterations that are counted go to the master.
  if (run.options().iteration_limit || solver.is_small(form.size())) return;
  if (!set_depends_on_decision(form) && form.continuous(form.u).empty()) {
    const Form& relaxed = relaxed_.emplace(form, candidate, run, solver).form();
    if (!has_integer_recourse(relaxed)) benders_ = make_benders_tree(relaxed, solver);
  }
}

void SecondMaster::earn(double effort) {
  constexpr double slow = 0.15;
  if (benders_ && (effort > slow || solver_->takes_all_as_large())) credit_ += share_ * effort;
}

bool SecondMaster::takes_over_from(const Proposal& proposal) {
  if (!benders_ || !relaxed_ || std::exchange(has_seen_proposal_, true)) return false;
  if (!relaxed_->is_tight_at(proposal)) {
    benders_.reset();
    credit_ = 0;
    return false;
  }
  relaxed_->search(proposal.point, *benders_);
  constexpr double head_start = 5;
  credit_ += head_start;
  return true;
}

bool SecondMaster::take_turn() {
  if (credit_ <= 0) return false;
  for (; known_ < master_->cuts.size(); ++known_) benders_->add_scenario(master_->cuts[known_].cut().point);
  const double start = solver_->effort();
  // A long turn would keep the provers waiting.
  const double end = start + std::min(credit_, 1 + start / 8);
  const double gap = run_->allowed_gap(std::isfinite(run_->lower()) ? run_->lower() : 0);
  bool has_searched = false;
  while (!run_->closed()) {
    run_->enter(Phase::master);
    const double cutoff = relaxed_ ? relaxed_->cutoff() : candidate_->cutoff();
    const Point decision =
        benders_->next({.cutoff = cutoff, .floor = run_->lower(), .accuracy = share::refutation * gap, .end = end});
    if (decision.empty()) {
      const bool goes_on_later = benders_->bound() == -infinity && solver_->effort() < start + credit_;
      if (!relaxed_ || goes_on_later || !relaxed_->turn_integer(*benders_)) break;
    } else if (relaxed_) {
      relaxed_->search(decision, *benders_);
    } else {
      search(decision, gap);
    }
    has_searched = true;
  }
  credit_ -= solver_->effort() - start;
  const bool is_cut_short = credit_ > 0 && solver_->effort() >= end && !solver_->only_reserve_is_left();
  const double bound = benders_->bound();
  if (bound <= run_->lower() + (has_searched ? -1 : 1) * share::refutation * gap) return is_cut_short;
  run_->raise_bound(bound);
  credit_ = std::max(credit_, solver_->effort() / 2);
  return true;
}

void SecondMaster::search(const Point& decision, double gap) {
  std::unique_ptr<Adversary> adversary = candidate_->search(decision, gap, 0);
  if (!adversary) return;
  if (adversary->worst().cost < candidate_->cutoff()) adversary->search.climb_from(decision);
  constexpr double budget = 0.02;
  adversary->local_search.go_on(budget, std::min(candidate_->cutoff(), std::numeric_limits<double>::max()));
  // A candidate that is refuted later raises the cutoff, and the tree must start again.
  const bool closes_most = 4 * adversary->worst().cost <= 3 * run_->lower() + run_->upper();
  const double share = run_->has_decision() ? (closes_most && has_continuous_x_ ? 0.125 : 0) : 0.25;
  if (adversary->worst().cost < candidate_->cutoff())
    adversary->prove(5 * budget + share * solver_->effort(), candidate_->cutoff());
  for (const Scenario& other : adversary->search.local_optima()) {
    if (other.defeats() && other.point != adversary->worst().point) benders_->add_scenario(other.point);
  }
  benders_->add_scenario(adversary->worst().point);
  candidate_->consider(std::move(adversary));
}

}  // namespace seawall

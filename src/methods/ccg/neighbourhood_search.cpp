#include "methods/ccg/neighbourhood_search.hpp"

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/relaxed_decisions.hpp"
#include "methods/ccg/shares.hpp"

namespace seawall {

NeighbourhoodSearch::NeighbourhoodSearch(const Form& form, BestCandidate& candidate, Run& run, Solver& solver,
                                         double portion)
    : form_(&form),
      candidate_(&candidate),
      run_(&run),
      solver_(&solver),
      aggregation_(form, solver),
      integers_(form.integers(form.x)),
      size_(2 + 0.15 * static_cast<double>(integers_.size())),
      share_(portion) {}

void NeighbourhoodSearch::start_from_relaxation(Memory& memory) {
  const double start = solver_->effort();
  for (Cut& cut : solve_with_decisions_relaxed(*form_, *run_, memory, *solver_)) cuts_.push_front(std::move(cut));
  earn(solver_->effort() - start);
}

void NeighbourhoodSearch::earn(double effort) {
  constexpr double slow = 1;
  if (effort > slow || solver_->takes_all_as_large()) credit_ += share_ * effort;
}

bool NeighbourhoodSearch::take_turn() {
  const double start = solver_->effort();
  const double old_best = candidate_->best_cost();
  // A long turn would keep the provers waiting.
  const double end = start + std::min(credit_, 2 + start / 4);
  while (solver_->effort() < end && !solver_->only_reserve_is_left() && !run_->closed() && !candidate_->meets_bound()) {
    if (candidate_->best_cost() == infinity) return false;
    move_to(candidate_->best_point());
    search(around_centre());
  }
  if (solver_->effort() == start) return false;
  // A turn that narrows the gap as a master would is cheap.
  const bool narrows = old_best - candidate_->best_cost() > 0.1 * (old_best - run_->lower());
  credit_ -= (narrows ? 0.2 : 1) * (solver_->effort() - start);
  return true;
}

void NeighbourhoodSearch::move_to(const Point& point) {
  if (!cuts_.empty() && agree(point, cuts_.front().point, form_->x)) return;
  const double gap = run_->allowed_gap(candidate_->best_cost());
  const std::unique_ptr<Adversary> adversary = candidate_->search(point, gap, 0, point);
  cuts_.push_front(adversary ? adversary->cut(set_depends_on_decision(*form_), candidate_->best_cost() - gap)
                             : Cut{.point = point});
}

Form NeighbourhoodSearch::around_centre() {
  Form local = *form_;
  const Point& centre = cuts_.front().point;
  for (const int column : integers_) local.box[column].lower = local.box[column].upper = centre[column];
  Neighbourhoods& groups = neighbourhoods_ ? *neighbourhoods_ : neighbourhoods_.emplace(*form_);
  for (const int column : groups.draw(static_cast<std::size_t>(size_))) local.box[column] = form_->box[column];
  solver_->charge(1e-6 * static_cast<double>(form_->size()));
  return local;
}

// The next neighbourhood is larger if this one is soon shown to hold nothing better, and smaller if it takes long.
void NeighbourhoodSearch::search(const Form& local) {
  constexpr int most_rounds = 4;
  constexpr std::size_t most_cuts = 6;
  const double gap = run_->allowed_gap(candidate_->best_cost());
  for (int round = 0; round < most_rounds && !solver_->only_reserve_is_left(); ++round) {
    run_->enter(Phase::master);
    cuts_.resize(std::min(cuts_.size(), most_cuts));
    Master master(local, *solver_, &aggregation_);
    for (const Cut& cut : cuts_) master.add(cut);
    const double budget = 0.3 + 4e-6 * static_cast<double>(cuts_.size() * form_->size());
    const Proposal proposal = master.solve(
        {.absolute_gap = gap / 4, .cutoff = candidate_->best_cost() - 2 * share::refutation * gap}, budget);
    if (!proposal.found() && !proposal.stopped) {
      size_ = std::min(1.15 * size_ + 1, static_cast<double>(integers_.size()));
      return;
    }
    std::unique_ptr<Adversary> adversary =
        proposal.found() ? candidate_->search(proposal.point, gap, budget / 4) : nullptr;
    if (!adversary) break;
    Cut cut = adversary->cut(set_depends_on_decision(*form_), proposal.estimate);
    if (candidate_->consider(std::move(adversary))) return;
    cuts_.insert(cuts_.begin() + 1, std::move(cut));
  }
  size_ = std::max(2.0, size_ / 1.25);
}

}  // namespace seawall

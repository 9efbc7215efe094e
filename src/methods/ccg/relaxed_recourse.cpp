#include "methods/ccg/relaxed_recourse.hpp"

#include <utility>

#include "methods/ccg/shares.hpp"

namespace seawall {

RelaxedRecourse::RelaxedRecourse(const Form& form, BestCandidate& candidate, Run& run, Solver& solver)
    : form_(&form), relaxed_(form), candidate_(&candidate), run_(&run), solver_(&solver) {
  relax_integers(relaxed_, form.y);
}

bool RelaxedRecourse::is_tight_at(const Proposal& proposal) const {
  const double first_stage = form_->first_stage_cost().at(proposal.point);
  const double relaxed = Recourse(relaxed_, *solver_).cost_at(proposal.point);
  const double small_loss = 0.1 * std::abs(relaxed - first_stage);
  if (proposal.estimate <= relaxed + small_loss) return true;
  Recourse recourse(*form_, *solver_);
  recourse.budget = 0.3;
  return recourse.best_response(proposal.point, small_loss / 2).cost <= relaxed + small_loss;
}

double RelaxedRecourse::cutoff() const {
  if (is_integer_ || best_.defeats()) return candidate_->cutoff();
  return std::min(candidate_->cutoff(), best_.cost - share::refutation * run_->allowed_gap(best_.cost));
}

void RelaxedRecourse::search(const Point& decision, Benders& tree) {
  run_->enter(Phase::search);
  const double accuracy = share::adversary * run_->allowed_gap(std::isfinite(run_->lower()) ? run_->lower() : 0);
  const auto adversary = Adversary::against(relaxed_, decision, accuracy, 0, memory_, *solver_);
  if (!adversary) return;
  // No bound rests on this proof, but a worse scenario spares a MIP.
  constexpr double budget = 0.05;
  adversary->prove(budget, cutoff());
  const Scenario& worst = adversary->worst();
  tree.add_scenario(worst.point);
  if (worst.cost >= cutoff()) return;
  if (!is_integer_) {
    best_ = worst;
  } else if (Recourse(*form_, *solver_).has_no_response_below(worst.point, cutoff(), 0.5 + solver_->effort() / 4)) {
    tree.add_cost(decision, cutoff());
  } else {
    search_integer(worst, tree);
  }
}

bool RelaxedRecourse::turn_integer(Benders& tree) {
  if (std::exchange(is_integer_, true) || best_.defeats()) return false;
  run_->raise_bound(tree.bound());
  search_integer(best_, tree);
  return true;
}

void RelaxedRecourse::search_integer(const Scenario& suspect, Benders& tree) {
  std::unique_ptr<Adversary> adversary =
      candidate_->search(suspect.point, run_->allowed_gap(suspect.cost), 0, suspect.point);
  if (!adversary) return;
  run_->enter(Phase::proof);
  adversary->prove(1 + solver_->effort(), candidate_->cutoff());
  tree.add_cost(suspect.point, adversary->worst().least_cost);
  tree.add_scenario(adversary->worst().point);
  candidate_->consider(std::move(adversary));
}

}  // namespace seawall

#include "methods/ccg/candidate.hpp"

#include "form/classify.hpp"
#include "methods/ccg/refit.hpp"
#include "methods/ccg/shares.hpp"

namespace seawall {

std::unique_ptr<Adversary> BestCandidate::search(const Point& decision, double gap, double budget,
                                                 const Point& suspect) const {
  run_->enter(Phase::search);
  auto adversary = Adversary::against(*form_, decision, share::adversary * gap, budget, *memory_, *solver_, suspect);
  if (!adversary) return nullptr;
  adversary->proof.tell(run_->taking_offers());
  for (const Point& known : worst_cases_) {
    if (agree(known, decision, form_->x)) adversary->search.visit(known);
  }
  return adversary;
}

bool BestCandidate::consider(std::unique_ptr<Adversary> adversary) {
  run_->hold_guarantee_against(adversary->worst().point, adversary->worst().least_cost);
  const double offered = adversary->worst().cost;
  if (needs_proof() && offered > cost() && !agree(adversary->worst().point, adversary_->worst().point, form_->u)) {
    adversary_->search.climb_from(adversary->worst().point);
  }
  const double margin = offered < infinity ? share::refutation * run_->allowed_gap(offered) : 0;
  const bool gains = offered < best_cost() - margin;
  // A proof that has begun is worth more than a slight gain.
  if (gains || (cost() == infinity && offered < run_->upper())) {
    adversary_ = std::move(adversary);
    exhausted_ = false;
  }
  update();
  return gains;
}

void BestCandidate::consider_proven(const Point& decision, double guarantee, std::string_view prover) {
  if (guarantee >= run_->upper()) return;
  std::unique_ptr<Adversary> adversary = search(decision, run_->allowed_gap(guarantee), 0);
  if (!adversary) return;
  adversary->proof.take(guarantee, prover);
  consider(std::move(adversary));
}

void BestCandidate::recall() {
  if (!run_->result.candidate) return;
  const double gap = run_->allowed_gap(run_->cost_of(run_->result.candidate->value));
  if (auto adversary = search(worst_cases_.emplace_back(run_->candidate()), gap, 0)) consider(std::move(adversary));
}

void BestCandidate::update() { run_->set_candidate(adversary_ ? adversary_->worst().point : Point{}, cost()); }

double BestCandidate::cost() const {
  return adversary_ && adversary_->worst().cost < run_->upper() ? adversary_->worst().cost : infinity;
}

Point BestCandidate::best_point() const {
  if (cost() < infinity) return adversary_->worst().point;
  const Result& proven = run_->result;
  if (!run_->has_decision()) return {};
  Point point = run_->units().point_of({&proven.first_stage, &proven.worst_case});
  round_into_box(*form_, point);
  return point;
}

// Then a master that finds nothing below the incumbent's cutoff ends the solve, and it can tell that from the
// candidate.
bool BestCandidate::is_nearly_proven() const { return run_->cutoff() <= cost() - 1.5 * share::refutation * gap(); }

bool BestCandidate::needs_proof() const {
  return cost() < infinity && !exhausted_ && run_->upper() > cost() + share::adversary * gap();
}

double BestCandidate::cutoff() const {
  return !needs_proof() || is_nearly_proven() ? run_->cutoff() : cost() - share::cutoff * gap();
}

bool BestCandidate::meets_bound() const {
  return needs_proof() && !is_nearly_proven() && cost() <= run_->lower() + share::candidate * gap();
}

Adversary* BestCandidate::prove(double budget) {
  run_->enter(Phase::proof);
  const double beyond_bound = std::max(cost(), run_->lower() + share::candidate * gap());
  // A proof that can end the solve goes on for just as long as that is so.
  const double refuted_above = beyond_bound + (meets_bound() ? 0 : share::refutation * gap());
  const double closing = run_->lower() + 0.99 * std::min(gap(), run_->allowed_gap(run_->lower()));
  const double old_cost = adversary_->worst().cost;
  adversary_->accuracy = share::adversary * gap();
  exhausted_ = !adversary_->prove(budget, refuted_above, std::max(closing, cost() + share::master * gap()));
  run_->hold_guarantee_against(adversary_->worst().point, adversary_->worst().least_cost);
  if (adversary_->worst().cost > old_cost) worst_cases_.push_back(adversary_->worst().point);
  if (adversary_->worst().cost > beyond_bound) return adversary_.get();
  adversary_->sharpen();
  update();
  if (!run_->closed() && adversary_->proof.guarantee() < infinity) refit();
  return nullptr;
}

// A guarantee that uses up most of the gap would leave the master to tell apart decisions that differ by next to
// nothing.
void BestCandidate::refit() {
  if (cost() == infinity || adversary_->proof.prover() != "dense_policy" || has_integer_recourse(*form_)) return;
  const double enough = cost() + share::master * gap();
  if (run_->upper() <= enough || form_->continuous(form_->x).empty()) return;
  const Point& point = adversary_->worst().point;
  if (!refitted_.empty() && agree(refitted_, point, form_->integers(form_->x))) return;
  refitted_ = point;
  if (const auto refitted = refit_to_policy(*form_, refitted_, enough, *solver_)) {
    consider_proven(refitted->decision, refitted->guarantee, "dense_policy");
  }
}

}  // namespace seawall

#include "workers/candidate.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/refit.hpp"
#include "workers/workspace.hpp"

namespace seawall {

BestCandidate::BestCandidate(Workspace& space) : space_(&space), board_(&space.board) {}

bool BestCandidate::consider(std::unique_ptr<Adversary> adversary) {
  const Scenario& worst = adversary->worst();
  board_->hold_guarantee_against(worst.point, worst.least_cost);
  if (needs_proof() && worst.cost > cost() && !agree(worst.point, adversary_->worst().point, space_->form.u))
    adversary_->search.climb_from(worst.point);
  const double margin = worst.cost < infinity ? share::refutation * board_->allowed_gap(worst.cost) : 0;
  const bool gains = worst.cost < best_cost() - margin;
  // A proof that has begun is worth more than a slight gain.
  if (gains || (cost() == infinity && worst.cost < board_->upper())) {
    adversary_ = std::move(adversary);
    exhausted_ = false;
  }
  update();
  return gains;
}

void BestCandidate::consider_proven(const Point& decision, double guarantee, std::string_view prover) {
  if (guarantee >= board_->upper()) return;
  std::unique_ptr<Adversary> adversary = space_->search(space_->form, decision, board_->allowed_gap(guarantee), 0);
  if (!adversary) return;
  adversary->proof.take(guarantee, prover);
  consider(std::move(adversary));
}

void BestCandidate::consider_boards() {
  const double offered = board_->candidate_cost();
  if (offered == infinity || offered >= best_cost() - share::refutation * board_->allowed_gap(offered)) return;
  Point point = board_->candidate();
  if (point.empty() || std::exchange(considered_, point) == point) return;
  round_into_box(space_->form, point);
  std::unique_ptr<Adversary> adversary = space_->search(space_->form, point, board_->allowed_gap(offered), 0);
  if (!adversary) return;
  adversary->revisit(point);
  consider(std::move(adversary));
}

void BestCandidate::face(const Point& scenario) {
  if (!adversary_) return;
  const double old_cost = found_cost();
  adversary_->revisit(scenario);
  if (found_cost() > old_cost) update();
}

void BestCandidate::update() {
  board_->offer_candidate(adversary_ ? adversary_->worst().point : Point{}, cost(), space_->context.thread);
}

double BestCandidate::cost() const { return adversary_ && found_cost() < board_->upper() ? found_cost() : infinity; }

Point BestCandidate::best_point() const {
  if (cost() < infinity) return adversary_->worst().point;
  Point point = board_->incumbent();
  if (!point.empty()) round_into_box(space_->form, point);
  return point;
}

// Then a master that finds nothing below the incumbent's cutoff ends the solve, and it can tell that from the
// candidate.
bool BestCandidate::is_nearly_proven() const {
  return board_->cutoff() <= found_cost() - 1.5 * share::refutation * gap();
}

bool BestCandidate::needs_proof() const {
  return cost() < infinity && !exhausted_ && board_->upper() > found_cost() + share::adversary * gap();
}

double BestCandidate::cutoff() const {
  return !needs_proof() || is_nearly_proven() ? board_->cutoff() : found_cost() - share::cutoff * gap();
}

bool BestCandidate::meets_bound() const {
  return needs_proof() && !is_nearly_proven() && found_cost() <= board_->lower() + share::candidate * gap();
}

Adversary* BestCandidate::prove(double budget) {
  space_->context.enter(Phase::proof);
  const double old_cost = found_cost();
  const double lower = board_->lower();
  const double beyond_bound = std::max(old_cost, lower + share::candidate * gap());
  // A proof that can end the solve goes on for just as long as that is so.
  const double refuted_above = beyond_bound + (meets_bound() ? 0 : share::refutation * gap());
  const double closing = lower + 0.99 * std::min(gap(), board_->allowed_gap(lower));
  adversary_->accuracy = share::adversary * gap();
  const double enough = std::max(closing, old_cost + share::master * gap());
  const bool can_go_on = adversary_->prove(budget, refuted_above, enough);
  const bool is_proven = adversary_->proof.settles({.accuracy = adversary_->accuracy, .enough = enough});
  exhausted_ = (!can_go_on || (is_proven && !adversary_->worst().defeats())) && space_->memory.proves;
  board_->hold_guarantee_against(adversary_->worst().point, adversary_->worst().least_cost);
  if (found_cost() > beyond_bound) return adversary_.get();
  if (found_cost() > old_cost) space_->share(*adversary_);
  adversary_->sharpen();
  update();
  if (!board_->closed() && adversary_->proof.guarantee() < infinity) refit();
  return nullptr;
}

// A guarantee that uses up most of the gap would leave the master to tell apart decisions that differ by next to
// nothing.
void BestCandidate::refit() {
  const Form& form = space_->form;
  if (cost() == infinity || !adversary_->proof.is_by(make_dense_policy) || has_integer_recourse(form)) return;
  const double enough = found_cost() + share::master * gap();
  if (board_->upper() <= enough || form.continuous(form.x).empty()) return;
  const Point& point = adversary_->worst().point;
  if (!refitted_.empty() && agree(refitted_, point, form.integers(form.x))) return;
  refitted_ = point;
  if (const auto refitted = refit_to_policy(form, refitted_, enough, space_->solver))
    consider_proven(refitted->decision, refitted->guarantee, entry_of(make_dense_policy).name);
}

}  // namespace seawall

#include "methods/ccg/polish.hpp"

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/refit.hpp"
#include "methods/ccg/shares.hpp"

namespace seawall {

void offer_held_decision(Ledger& ledger, const Form& form, const Adversary& adversary, Solver& solver) {
  if (!ledger.offer_decision(adversary.worst().point, adversary.guarantee()) || !has_integer_recourse(form)) return;
  const double gap = share::refutation * ledger.allowed_gap(adversary.guarantee());
  const Scenario unheld = Recourse(form, solver).best_response(adversary.worst().point, gap);
  if (unheld.cost < adversary.worst().cost) ledger.show(unheld.point, Stage::recourse);
}

Polisher::Polisher(const Form& form, Master& master, Ledger& ledger, Memory& memory, Solver& solver)
    : form_(&form), master_(&master), ledger_(&ledger), memory_(&memory), solver_(&solver) {
  if (!form.continuous(form.y).empty()) held_ = form.integers(form.y);
}

bool Polisher::polish(const Proposal& proposal) {
  if (form_->continuous(form_->x).empty()) return false;
  Point choice;
  for (const int column : form_->integers(form_->x)) choice.push_back(proposal.point[column]);
  const auto begins_alike = [&](const Point& old) { return std::ranges::mismatch(choice, old).in1 == choice.end(); };
  const bool has_returned = std::ranges::any_of(choices, begins_alike);
  for (const int column : held_) choice.push_back(std::round(proposal.point[column]));
  if (choice.empty() || std::ranges::count(choices, choice) == 2) return false;
  choices.push_back(choice);

  // A recourse that is held cannot do better than a free one, so a guarantee for it holds for the model.
  const Form held = fixed(*form_, held_, proposal.point);
  Master local(held, *solver_);
  local.cuts = master_->cuts;
  const double old_cutoff = ledger_->cutoff();
  const Proposal polished = converge(held, local, proposal);
  if (ledger_->closed()) return true;
  ledger_->enter(Phase::polish);
  const bool learnt = select_cuts(local, polished);
  // A small copy of the recourse costs less than the iteration that it may save.
  constexpr std::size_t large_recourse = 500;
  if (has_returned || form_->y.size() < large_recourse) pin_cuts();
  return learnt || ledger_->upper() < old_cutoff;
}

// Returns the last decision, with the estimate of all the cuts.
Proposal Polisher::converge(const Form& held, Master& local, Proposal proposal) {
  constexpr int most_rounds = 30;
  for (int round = 0; round < most_rounds; ++round) {
    ledger_->enter(Phase::polish);
    const double gap = ledger_->allowed_gap(proposal.estimate);
    const double refuted_above = proposal.estimate + share::refutation * gap;
    Adversary adversary(held, proposal.point, share::adversary * gap, *memory_, *solver_);
    if (adversary.set_is_empty()) {
      if (round > 0 && local.require_a_scenario()) proposal = local.solve_near(proposal.point);
      break;
    }
    adversary.tell(ledger_->taking_offers());
    adversary.search();
    ledger_->enter(Phase::proof);
    // A decision that the master has misjudged is worth a proof only if that would halve the gap.
    const bool worth_it =
        round == 0 || !ledger_->has_decision() || 2 * proposal.estimate <= ledger_->lower() + ledger_->upper();
    if (worth_it) adversary.bound_cheaply(refuted_above, share::master * gap);
    offer_held_decision(*ledger_, *form_, adversary, *solver_);
    if (ledger_->closed()) break;
    if (adversary.worst().cost <= refuted_above) {
      if (worth_it) refit(held, adversary.worst(), gap);
      break;
    }

    ledger_->enter(Phase::polish);
    local.add(adversary.cut(set_depends_on_decision(held), proposal.estimate));
    Proposal next = local.solve_near(proposal.point);
    if (!next.found()) return {.point = std::move(proposal.point)};
    proposal = std::move(next);
    if (proposal.estimate >= ledger_->cutoff() + share::refutation * gap) break;
  }
  return proposal;
}

// A guarantee that uses up most of the gap would leave the master to tell apart decisions that differ by next to
// nothing.
void Polisher::refit(const Form& held, const Scenario& worst, double gap) {
  const double enough = worst.cost + share::master * gap;
  if (!memory_->tuning.policy || ledger_->upper() <= enough || has_integer_recourse(held)) return;
  const std::optional<Refit> refitted = refit_to_policy(held, worst.point, enough, *solver_);
  if (!refitted || refitted->guarantee >= ledger_->upper()) return;
  Adversary adversary(held, refitted->decision, share::adversary * gap, *memory_, *solver_);
  if (adversary.set_is_empty()) return;
  adversary.search();
  adversary.lower_guarantee(refitted->guarantee);
  offer_held_decision(*ledger_, *form_, adversary, *solver_);
}

// Takes cuts greedily, until the polished decision no longer looks better than it is. True if one of them is new.
bool Polisher::select_cuts(Master& local, const Proposal& polished) {
  const std::size_t known = master_->cuts.size();
  if (local.cuts.size() == known) return false;
  const std::vector<CuttingSet> all = local.cuts;
  local.cuts.erase(local.cuts.begin() + static_cast<std::ptrdiff_t>(pinned_), local.cuts.end());
  std::vector<std::size_t> left;
  for (std::size_t k = pinned_; k < all.size(); ++k) left.push_back(k);
  const double slack = polished.estimate < infinity ? share::refutation * ledger_->allowed_gap(polished.estimate) : 0;
  const double needed = std::min(polished.estimate - slack, ledger_->cutoff() + slack);

  bool any_new = false;
  for (double reached = -infinity; reached < needed && !left.empty();) {
    auto best = left.begin();
    reached = -infinity;
    for (auto candidate = left.begin(); candidate != left.end(); ++candidate) {
      local.cuts.push_back(all[*candidate]);
      const double estimate = left.size() == 1 ? infinity : local.solve_near(polished.point).estimate;
      local.cuts.pop_back();
      if (estimate >= reached) best = candidate;
      reached = std::max(reached, estimate);
    }
    local.cuts.push_back(all[*best]);
    any_new = any_new || *best >= known;
    left.erase(best);
  }
  // They are made again, since those of the polish refer to its own form.
  master_->cuts.erase(master_->cuts.begin() + static_cast<std::ptrdiff_t>(pinned_), master_->cuts.end());
  for (std::size_t k = pinned_; k < local.cuts.size(); ++k) master_->add(local.cuts[k].cut());
  return any_new;
}

}  // namespace seawall

#include "methods/ccg/polish.hpp"

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/refit.hpp"
#include "methods/ccg/shares.hpp"

namespace seawall {

void offer_held_decision(Run& run, const Form& form, const Adversary& adversary, Solver& solver) {
  const double guarantee = adversary.proof.guarantee();
  if (!run.offer_decision(adversary.worst().point, guarantee, adversary.proof.prover()) || !has_integer_recourse(form))
    return;
  const double gap = share::refutation * run.allowed_gap(guarantee);
  // This response is only shown, and the decision may be a poor one.
  Recourse recourse(form, solver);
  recourse.budget = 0.1 + solver.effort() / 50;
  const Scenario unheld = recourse.best_response(adversary.worst().point, gap);
  if (unheld.cost < adversary.worst().cost) run.show(unheld.point, Stage::recourse);
}

Polisher::Polisher(const Form& form, Master& master, BestCandidate& candidate, Run& run, Memory& memory, Solver& solver)
    : form_(&form), master_(&master), candidate_(&candidate), run_(&run), memory_(&memory), solver_(&solver) {
  if (!form.continuous(form.y).empty()) held_ = form.integers(form.y);
}

bool Polisher::polish(const Proposal& proposal, double search_budget) {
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
  const double old_cutoff = candidate_->cutoff();
  const Proposal polished = converge(held, local, proposal, search_budget);
  if (run_->closed()) return true;
  run_->enter(Phase::polish);
  const bool learnt = select_cuts(local, polished);
  // A small copy of the recourse costs less than the iteration that it may save.
  constexpr std::size_t large_recourse = 500;
  if (has_returned || form_->y.size() < large_recourse) pin_cuts();
  return learnt || candidate_->cutoff() < old_cutoff - share::refutation * run_->allowed_gap(proposal.estimate);
}

// Returns the last decision, with the estimate of all the cuts.
Proposal Polisher::converge(const Form& held, Master& local, Proposal proposal, double search_budget) {
  constexpr int most_rounds = 30;
  const bool is_held = has_integer_recourse(*form_);
  for (int round = 0; round < most_rounds && !(round > 0 && solver_->only_reserve_is_left()); ++round) {
    const double gap = run_->allowed_gap(proposal.estimate);
    const double refuted_above = proposal.estimate + share::refutation * gap;
    std::unique_ptr<Adversary> adversary = is_held ? Adversary::against(held, proposal.point, share::adversary * gap,
                                                                        search_budget / 4, *memory_, *solver_)
                                                   : candidate_->search(proposal.point, gap, search_budget / 4);
    if (!adversary) {
      if (round > 0 && local.require_a_scenario()) proposal = local.solve_near(proposal.point);
      break;
    }
    // A decision that the master has misjudged is worth a proof only if that would take a quarter off the gap.
    if (is_held &&
        (round == 0 || !run_->has_decision() || 4 * proposal.estimate <= run_->lower() + 3 * run_->upper())) {
      prove_held(held, *adversary, refuted_above, gap);
    }
    const bool survives = adversary->worst().cost <= refuted_above;
    if (!survives) local.add(adversary->cut(set_depends_on_decision(held), proposal.estimate));
    if (!is_held) candidate_->consider(std::move(adversary));
    if (survives || run_->closed()) break;

    run_->enter(Phase::polish);
    Proposal next = local.solve_near(proposal.point);
    if (!next.found()) return {.point = std::move(proposal.point)};
    proposal = std::move(next);
    if (proposal.estimate >= candidate_->cutoff() + share::refutation * gap) break;
  }
  return proposal;
}

// The worst case with the integers held is no candidate's cost, so the proof cannot wait.
void Polisher::prove_held(const Form& held, Adversary& adversary, double refuted_above, double gap) {
  run_->enter(Phase::proof);
  adversary.proof.tell(run_->taking_offers());
  const double enough = adversary.worst().cost + share::master * gap;
  adversary.prove(0.5 + solver_->effort() / 2, refuted_above, enough);
  offer_held_decision(*run_, *form_, adversary, *solver_);
  if (adversary.worst().cost > refuted_above || run_->closed() || run_->upper() <= enough || has_integer_recourse(held))
    return;
  const std::optional<Refit> refitted = refit_to_policy(held, adversary.worst().point, enough, *solver_);
  if (!refitted || refitted->guarantee >= run_->upper()) return;
  if (const auto other = Adversary::against(held, refitted->decision, share::adversary * gap, 0, *memory_, *solver_)) {
    other->proof.take(refitted->guarantee, "dense_policy");
    offer_held_decision(*run_, *form_, *other, *solver_);
  }
}

// Takes cuts greedily, until the polished decision no longer looks better than it is. True if one of them is new.
bool Polisher::select_cuts(Master& local, const Proposal& polished) {
  const std::size_t known = master_->cuts.size();
  if (local.cuts.size() == known) return false;
  const std::vector<CuttingSet> all = local.cuts;
  local.cuts.erase(local.cuts.begin() + static_cast<std::ptrdiff_t>(pinned_), local.cuts.end());
  std::vector<std::size_t> left;
  for (std::size_t k = pinned_; k < all.size(); ++k) left.push_back(k);
  const double slack = polished.estimate < infinity ? share::refutation * run_->allowed_gap(polished.estimate) : 0;
  const double needed = std::min(polished.estimate - slack, candidate_->cutoff() + slack);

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

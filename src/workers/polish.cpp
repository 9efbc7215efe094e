#include "workers/polish.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/turn.hpp"
#include "tuning/constants.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/held_recourse.hpp"
#include "workers/refit.hpp"
#include "workers/round.hpp"

namespace seawall {
namespace {

class PolishRound final : public Round {
 public:
  PolishRound(Workspace& space, Master& local, const Form& held) : Round(space, local, held, Fit::restriction) {}

 private:
  void prove(Adversary& adversary, const Proposal& proposal, double refuted_above) override {
    Board& board = space_->board;
    const double worth = space_->parameters.polish.worth_proving;
    const bool gains_much = proposal.estimate <= worth * board.lower() + (1 - worth) * board.upper();
    const bool is_due = std::exchange(is_first_, false) || !board.has_decision() || gains_much;
    if (!has_integer_recourse(space_->form) || !is_due) return;
    const Form& held = adversary.search.form();
    const double gap = board.allowed_gap(proposal.estimate);
    const double enough = adversary.worst().cost + share::master * gap;
    prove_held(*space_, adversary, space_->parameters.proof.held.after(space_->solver.effort()), refuted_above, enough);
    if (adversary.worst().cost > refuted_above || board.closed() || board.upper() <= enough ||
        has_integer_recourse(held) || !space_->memory.proves)
      return;
    const std::optional<Refit> refitted = refit_to_policy(held, adversary.worst().point, enough, space_->solver);
    if (!refitted || refitted->guarantee >= board.upper()) return;
    if (const std::unique_ptr<Adversary> other = space_->search(held, refitted->decision, gap, 0)) {
      other->proof.take(refitted->guarantee, entry_of(make_dense_policy).name);
      prove_held(*space_, *other, 0, infinity);
    }
  }

  bool is_first_ = true;
};

}  // namespace

bool Polisher::polish(const Proposal& proposal, double search_budget) {
  const Form& form = space_->form;
  if (form.continuous(form.x).empty() || !space_->solver.uses("polish")) return false;
  Point choice;
  for (const int column : form.integers(form.x)) choice.push_back(proposal.point[column]);
  const auto begins_alike = [&](const Point& old) { return std::ranges::mismatch(choice, old).in1 == choice.end(); };
  const bool has_returned = std::ranges::any_of(choices, begins_alike);
  // The integer recourse is held only if that leaves some recourse to adapt.
  const std::vector<int> integers = form.continuous(form.y).empty() ? std::vector<int>() : form.integers(form.y);
  for (const int column : integers) choice.push_back(std::round(proposal.point[column]));
  if (choice.empty() || std::ranges::count(choices, choice) == 2) return false;
  choices.push_back(choice);

  const Turn turn(space_->solver, "polish");
  end_ = space_->solver.effort() + space_->parameters.polish.budget.after(space_->master_effort);
  const Form held = fixed(form, integers, proposal.point);
  Master local(held, space_->solver);
  local.cuts = space_->master.cuts;
  const double old_cutoff = space_->candidate.cutoff();
  const Proposal polished = converge(has_integer_recourse(form) ? held : form, local, proposal, search_budget);
  if (space_->board.closed()) return true;
  space_->context.enter(Phase::polish);
  const bool learnt = select_cuts(local, polished);
  if (has_returned || form.y.size() < space_->parameters.polish.large_recourse) space_->master.pin_cuts();
  const double slight = share::refutation * space_->board.allowed_gap(proposal.estimate);
  return learnt || space_->candidate.cutoff() < old_cutoff - slight;
}

bool Polisher::is_spent() const { return space_->solver.effort() > end_ || space_->solver.only_reserve_is_left(); }

// Returns the last decision, with the estimate of all the cuts.
Proposal Polisher::converge(const Form& held, Master& local, Proposal proposal, double search_budget) {
  PolishRound round(*space_, local, held);
  for (int count = 0; count < space_->parameters.polish.most_rounds; ++count) {
    if (!round.examine(proposal, tuning::search::brief * search_budget).has_cut) break;
    space_->context.enter(Phase::polish);
    Proposal next = local.solve_near(proposal.point);
    if (!next.found()) return {.point = std::move(proposal.point)};
    proposal = std::move(next);
    const double slight = share::refutation * space_->board.allowed_gap(proposal.estimate);
    if (proposal.estimate >= space_->candidate.cutoff() + slight || is_spent()) break;
  }
  return proposal;
}

// Takes cuts greedily, until the polished decision no longer looks better than it is. True if one of them is new.
bool Polisher::select_cuts(Master& local, const Proposal& polished) {
  Master& master = space_->master;
  const std::size_t pinned = master.pinned();
  const std::size_t known = master.cuts.size();
  if (local.cuts.size() == known) return false;
  const std::vector<CuttingSet> all = local.cuts;
  local.cuts.erase(local.cuts.begin() + static_cast<std::ptrdiff_t>(pinned), local.cuts.end());
  std::vector<std::size_t> left;
  for (std::size_t k = pinned; k < all.size(); ++k) left.push_back(k);
  const double slack =
      polished.estimate < infinity ? share::refutation * space_->board.allowed_gap(polished.estimate) : 0;
  const double needed = std::min(polished.estimate - slack, space_->candidate.cutoff() + slack);

  bool any_new = false;
  for (double reached = -infinity; reached < needed && !left.empty();) {
    // Late cuts were made nearest to the polished decision.
    auto best = is_spent() ? left.end() - 1 : left.begin();
    reached = -infinity;
    for (auto candidate = best; candidate != left.end(); ++candidate) {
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
  master.cuts.erase(master.cuts.begin() + static_cast<std::ptrdiff_t>(pinned), master.cuts.end());
  for (std::size_t k = pinned; k < local.cuts.size(); ++k) master.add(local.cuts[k].cut());
  return any_new;
}

}  // namespace seawall

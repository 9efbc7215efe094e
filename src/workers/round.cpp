#include "workers/round.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"

namespace seawall {

Proposal Round::propose(const Request& request, std::optional<double> budget) {
  Board& board = space_->board;
  space_->context.enter(Phase::master);
  Proposal proposal = master_->solve(request, budget);
  if (!passes_bounds(fit_)) return proposal;
  if (board.crosses(proposal.bound)) proposal = master_->solve({.doubted = true});
  disclose_margin(*master_, board);
  if (proposal.bound < infinity || board.has_decision()) board.raise_bound(proposal.bound);
  return proposal;
}

Round::Outcome Round::examine(const Proposal& proposal, double search_budget) {
  const double gap = space_->board.allowed_gap(proposal.estimate);
  std::unique_ptr<Adversary> adversary = space_->search(*form_, proposal.point, gap, search_budget);
  if (!adversary) return {.has_cut = master_->require_a_scenario()};
  const double refuted_above = proposal.estimate + share::refutation * gap;
  prove(*adversary, proposal, refuted_above);

  Outcome outcome{.cost = adversary->worst().cost, .survives = adversary->worst().cost <= refuted_above};
  if (space_->board.closed()) return outcome;
  outcome.has_cut = !outcome.survives && cut_off(proposal, *adversary);
  outcome.is_better = form_ == &space_->form && space_->candidate.consider(std::move(adversary));
  return outcome;
}

bool Round::cut_off(const Proposal& proposal, Adversary& adversary) {
  Cut cut = adversary.cut(set_depends_on_decision(*form_), proposal.estimate);
  space_->share(adversary, cut);
  return master_->add(std::move(cut));
}

void disclose_margin(const Master& master, Board& board) {
  if (!master.rests_on_margin()) return;
  board.assume("the bound counts a scenario as possible if it misses the set by less than a margin of ",
               fmt::format("{:g}, on rows scaled to coefficients near 1", master.margin()));
}

}  // namespace seawall

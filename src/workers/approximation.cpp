#include "workers/approximation.hpp"

#include "workers/held_recourse.hpp"

namespace seawall {

Approximation::Approximation(Workspace& space)
    : Round(space, space.master, relaxed_, Fit::relaxation), relaxed_(space.form) {
  relax_integers(relaxed_, space.form.y);
}

bool Approximation::learn(const Proposal& proposal) {
  const auto same = [&](const Proposal& old) { return agree(old.point, proposal.point, relaxed_.x); };
  if (std::ranges::any_of(seen_, same) || is_tailing_off(proposal)) return false;
  const bool has_cut = examine(proposal, 0).has_cut;
  seen_.push_back(proposal);
  space_->master.pin_cuts();
  return has_cut;
}

// An integer y that multiplies a continuous u is not relaxed. A continuous x can then evade the scenarios in tiny
// steps.
bool Approximation::is_tailing_off(const Proposal& proposal) const {
  return !seen_.empty() && !relaxed_.integers(relaxed_.y).empty() &&
         proposal.estimate < seen_.back().estimate + space_->board.allowed_gap(proposal.estimate) &&
         agree(seen_.back().point, proposal.point, relaxed_.integers(relaxed_.x));
}

void Approximation::recall(const std::vector<Cut>& cuts) {
  for (const Cut& cut : cuts) seen_.push_back({.point = cut.point, .estimate = space_->board.lower()});
}

void Approximation::prove(Adversary& sp2, const Proposal& proposal, double /*refuted_above*/) {
  // No bound rests on this worst case, so it is proven only where that is cheap.
  if (sp2.is_small()) sp2.prove();
  if (sp2.worst().defeats()) return;
  solve_sp4(Recourse(space_->form, space_->solver).best_response(sp2.worst().point, sp2.accuracy),
            space_->board.allowed_gap(proposal.estimate));
}

// One integer response for all scenarios can only overstate the worst case. Without complete recourse it may fail in
// some scenario, and then nothing is proven.
void Approximation::solve_sp4(const Scenario& response, double gap) {
  Board& board = space_->board;
  if (response.cost >= board.upper()) return;
  const Form held = with_recourse_held(space_->form, response.point);
  const std::unique_ptr<Adversary> sp4 = space_->search(held, response.point, gap, 0);
  if (!sp4) return;
  prove_held(*space_, *sp4, sp4->is_small() ? infinity : space_->parameters.proof.held.after(space_->solver.effort()),
             board.upper(), sp4->is_small() ? -infinity : sp4->worst().cost + 2 * sp4->accuracy);
  if (!board.has_decision()) prove_held(*space_, *sp4, infinity, infinity, std::numeric_limits<double>::max());
}

}  // namespace seawall

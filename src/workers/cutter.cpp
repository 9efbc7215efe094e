#include "workers/cutter.hpp"

#include "form/classify.hpp"
#include "mip/turn.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/workspace.hpp"

namespace seawall {
namespace {

bool copies_are_exact(const Form& form) {
  const auto is_relaxed = [&](const Bilinear& body) { return has_continuous_product(form, body); };
  return !is_relaxed(form.cost) && std::ranges::none_of(form.recourse, is_relaxed, &Row::body);
}

bool goal_is_exact(const Form& form, const Cut& cut) {
  return std::ranges::none_of(cut.goal, [&](const Minimum& least) {
    return std::ranges::any_of(least.pieces,
                               [&](const Bilinear& piece) { return has_continuous_product(form, piece); });
  });
}

}  // namespace

bool Cutter::cut_off(const Proposal& proposal, Adversary& adversary) {
  const Form& form = space_->form;
  Master& master = space_->master;
  // A cut that the master evades at the very decision it was made for would be made again for ever.
  const double slight = share::refutation * space_->board.allowed_gap(proposal.estimate) / 2;
  const auto same = [&](const Proposal& old) {
    return agree(old.point, proposal.point, form.x) && proposal.estimate <= old.estimate + slight;
  };
  if (std::ranges::any_of(refuted_, same)) return false;
  refuted_.push_back(proposal);

  const bool depends = set_depends_on_decision(form);
  const bool tailing_off = !depends && is_tailing_off(proposal);
  const bool parametric = depends || (tailing_off && has_bounds_for_parametric_cuts(form) && copies_are_exact(form));
  const Cut first = adversary.cut(parametric, proposal.estimate);
  space_->share(adversary, first);
  bool gains = master.add(first);
  for (const Cut& cut : tailing_off && !parametric ? deeper_cuts(proposal, adversary) : std::vector<Cut>()) {
    space_->board.pool.add({.cut = cut});
    gains |= master.add(cut);
  }
  master.pin_cuts();
  return gains;
}

std::vector<Cut> Cutter::deeper_cuts(const Proposal& proposal, Adversary& adversary) const {
  const Turn turn(space_->solver, "deeper_cuts");
  std::vector<Cut> cuts;
  if (!turn) return cuts;
  // The master relaxes a continuous product in the copy of the recourse, but the cut's own goal must have none.
  if (has_bounds_for_parametric_cuts(space_->form)) {
    if (Cut cut = adversary.cut(true, proposal.estimate); goal_is_exact(space_->form, cut))
      cuts.push_back(std::move(cut));
  }
  const double level = (proposal.estimate + std::min(adversary.worst().cost, space_->board.upper())) / 2;
  const double budget = stalled ? infinity : space_->parameters.master.deep_cut.after(space_->solver.effort());
  if (std::optional<Cut> deep = adversary.deep_cut(level, budget)) cuts.push_back(std::move(*deep));
  return cuts;
}

bool Cutter::has_refuted(const Point& decision) const {
  return std::ranges::any_of(refuted_, [&](const Proposal& old) { return agree(old.point, decision, space_->form.x); });
}

void Cutter::recall(const std::vector<Cut>& cuts) {
  for (const Cut& cut : cuts) refuted_.push_back({.point = cut.point, .estimate = -infinity});
}

// With integer recourse, a continuous x can evade one fixed scenario after another, in tiny steps.
bool Cutter::is_tailing_off(const Proposal& proposal) const {
  if (!worst_case_may_be_no_vertex(space_->form)) return false;
  const std::vector<int> integers = space_->form.integers(space_->form.x);
  const auto same_integers = [&](const Proposal& old) { return agree(old.point, proposal.point, integers); };
  const Parameters::Master& limits = space_->parameters.master;
  const int patience = space_->master.is_small() ? limits.patience_if_small : limits.patience;
  return stalled || std::ranges::count_if(refuted_, same_integers) > patience;
}

}  // namespace seawall

#include "methods/ccg/cutter.hpp"

#include "form/classify.hpp"
#include "methods/ccg/shares.hpp"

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

bool Cutter::cut_off(const Proposal& proposal, Adversary& adversary, double gap, double upper) {
  // A cut that the master evades at the very decision it was made for would be made again for ever.
  const auto same = [&](const Proposal& old) {
    return agree(old.point, proposal.point, form_->x) &&
           proposal.estimate <= old.estimate + share::refutation * gap / 2;
  };
  if (std::ranges::any_of(refuted_, same)) return false;
  refuted_.push_back(proposal);

  const bool depends = set_depends_on_decision(*form_);
  const bool tailing_off = !depends && is_tailing_off(proposal);
  const bool parametric =
      depends || (tailing_off && has_bounds_for_parametric_cuts(*form_) && copies_are_exact(*form_));
  master_->add(adversary.cut(parametric, proposal.estimate));
  if (tailing_off && !parametric) add_deeper_cuts(proposal, adversary, upper);
  if (!parametric && !master_->is_small() && master_->is_lp()) add_other_scenarios(proposal, adversary);
  return true;
}

void Cutter::add_deeper_cuts(const Proposal& proposal, Adversary& adversary, double upper) {
  // The master relaxes a continuous product in the copy of the recourse, but the cut's own goal must have none.
  if (has_bounds_for_parametric_cuts(*form_)) {
    if (Cut cut = adversary.cut(true, proposal.estimate); goal_is_exact(*form_, cut)) master_->add(std::move(cut));
  }
  const double level = (proposal.estimate + std::min(adversary.worst().cost, upper)) / 2;
  const double budget = stalled ? infinity : 0.1 + adversary.search.solver().effort() / 10;
  if (std::optional<Cut> deep = adversary.deep_cut(level, budget)) master_->add(std::move(*deep));
}

// A copy of the recourse costs an LP master little, and may save it an iteration.
void Cutter::add_other_scenarios(const Proposal& proposal, const Adversary& adversary) {
  std::vector<const Scenario*> others;
  const Scenario& worst = adversary.worst();
  for (const Scenario& scenario : adversary.search.local_optima()) {
    const bool nearly_as_bad = scenario.defeats() || 2 * scenario.cost > proposal.estimate + worst.cost;
    if (nearly_as_bad && !agree(scenario.point, worst.point, form_->u)) others.push_back(&scenario);
  }
  std::ranges::stable_sort(others, std::greater(), [](const Scenario* one) { return one->cost; });
  constexpr std::size_t most = 2;
  for (std::size_t k = 0; k < std::min(most, others.size()); ++k) master_->add({.point = others[k]->point});
}

bool Cutter::has_refuted(const Point& decision) const {
  return std::ranges::any_of(refuted_, [&](const Proposal& old) { return agree(old.point, decision, form_->x); });
}

void Cutter::recall(const std::vector<Cut>& cuts) {
  for (const Cut& cut : cuts) refuted_.push_back({.point = cut.point, .estimate = -infinity});
}

// With integer recourse, a continuous x can evade one fixed scenario after another, in tiny steps.
bool Cutter::is_tailing_off(const Proposal& proposal) const {
  if (!worst_case_may_be_no_vertex(*form_)) return false;
  const std::vector<int> integers = form_->integers(form_->x);
  const auto same_integers = [&](const Proposal& old) { return agree(old.point, proposal.point, integers); };
  const int patience = master_->is_small() ? 2 : 5;
  return stalled || std::ranges::count_if(refuted_, same_integers) > patience;
}

}  // namespace seawall

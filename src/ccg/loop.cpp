#include "ccg/loop.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// How the allowed gap is shared out. The shares sum to less than 1, so a decision that is accepted ends the loop.
constexpr double master_share = 0.5;
constexpr double adversary_share = 0.2;
constexpr double refutation_share = 0.1;
constexpr double step_back_share = 0.15;

}  // namespace

Loop::Loop(const Form& form, Ledger& ledger, Solver& solver, Shortcuts shortcuts, Aim aim)
    : form_(&form),
      ledger_(&ledger),
      solver_(&solver),
      aim_(aim),
      master_(form, solver),
      memory_{.shortcuts = shortcuts},
      parametric_(set_depends_on_decision(form)) {
  ledger.use_units(form);
}

Status Loop::run() {
  while (!done()) {
    if (ledger_->out_of_iterations()) return Status::iteration_limit;
    const Proposal proposal = solve_master();
    const bool progress = !done() && proposal.found() && improve(proposal);
    ledger_->end_iteration();
    if (!proposal.found() && !ledger_->has_decision()) return Status::infeasible;
    if (progress || done()) continue;
    if (proposal.boxed >= 0 && !master_.widen_box()) throw UnboundedMaster(proposal.boxed);
    if (proposal.boxed < 0 && !escalate()) return Status::stalled;
  }
  return Status::optimal;
}

bool Loop::done() const { return aim_ == Aim::any_decision ? ledger_->has_decision() : ledger_->closed(); }

// Only a decision that beats the best by the whole gap is of interest.
double Loop::cutoff() const {
  if (!ledger_->has_decision()) return infinity;
  return ledger_->upper() - 0.999 * ledger_->allowed_gap(ledger_->upper());
}

Proposal Loop::solve_master() {
  ledger_->set_activity("solving the master");
  // Only the last master has to be solved to the end. The others just have to offer a decision worth refuting.
  Request request{.cutoff = cutoff(), .decisive = true};
  if (!exact_master_ && ledger_->has_decision() && std::isfinite(ledger_->lower())) {
    request.absolute_gap = master_share * ledger_->allowed_gap(ledger_->upper());
  } else if (!exact_master_) {
    request.relative_gap = master_.cuts.empty() ? 0.05 : 0.01;
  }
  const auto crosses = [&](const Proposal& proposal) {
    const double upper = ledger_->upper();
    return ledger_->has_decision() &&
           proposal.bound > upper + std::max(ledger_->allowed_gap(upper), 1e-4 * std::max(1.0, std::abs(upper)));
  };
  try {
    Proposal proposal = master_.solve(request);
    if (crosses(proposal)) proposal = master_.solve({.doubted = true});
    if (crosses(proposal)) {
      throw SolverError(
          "the MIP solver's lower bound exceeds the cost of a proven decision, in every way that was tried");
    }
    record_bound(proposal.bound);
    return proposal;
  } catch (const Stopped& stopped) {
    record_bound(stopped.partial->bound);
    throw;
  }
}

void Loop::record_bound(double bound) {
  if (aim_ == Aim::any_decision) return;
  if (master_.rests_on_margin()) {
    ledger_->result.assumptions = {fmt::format(
        "the bound counts a scenario as possible if it misses the set by less than a margin of {:g}, on rows scaled "
        "to coefficients near 1",
        master_.margin())};
  }
  if (bound < infinity) ledger_->raise_bound(std::min(bound, ledger_->upper()));
}

// With its integers fixed a large master is cheap, so cuts and a proven decision are collected there first.
bool Loop::improve(Proposal proposal) {
  constexpr int most_rounds = 30;
  const bool polish = !master_.is_small() && !form_->integers(form_->x).empty() && proposal.boxed < 0;
  const std::size_t first_new = master_.cuts.size();
  const double old_upper = ledger_->upper();
  bool learnt = false;
  for (int round = 0;; ++round) {
    const double gap = ledger_->allowed_gap(proposal.estimate);
    const Verdict verdict = examine(master_.step_back(proposal, step_back_share * gap), !learnt);
    learnt = learnt || verdict == Verdict::refuted;
    if (verdict != Verdict::refuted || !polish || done() || round == most_rounds) break;
    ledger_->set_activity("polishing a decision");
    proposal = master_.solve_at(proposal.point, {.absolute_gap = refutation_share * gap});
    if (!proposal.found() || proposal.estimate >= cutoff()) break;
  }
  if (polish && !keep_all_cuts_ && !done() && proposal.found()) drop_idle_cuts(proposal, first_new);
  return learnt || (ledger_->has_decision() &&
                    ledger_->upper() < old_upper - refutation_share * ledger_->allowed_gap(ledger_->upper()));
}

Loop::Verdict Loop::examine(const Proposal& proposal, bool must_settle) {
  const double gap = ledger_->allowed_gap(proposal.estimate);
  const double refuted_above = proposal.estimate + refutation_share * gap;
  ledger_->set_activity("searching for a worst case");
  Adversary adversary(*form_, proposal.point, adversary_share * gap, memory_, *solver_);
  if (adversary.set_is_empty()) return master_.require_a_scenario() ? Verdict::refuted : Verdict::repeated;
  adversary.search();

  // A proof that costs little is finished even for a refuted decision, which may be the best so far.
  ledger_->set_activity("proving a decision");
  const bool cheap = adversary.proof_is_small();
  const double give_up_above = cheap ? std::max(refuted_above, ledger_->upper()) : refuted_above;
  const double old_cutoff = cutoff();
  adversary.bound_cheaply(give_up_above);
  ledger_->offer_decision(adversary.worst().point, adversary.guarantee());
  if (cheap || !ledger_->has_decision() || (must_settle && !done() && adversary.guarantee() >= old_cutoff)) {
    adversary.prove(give_up_above);
    if (adversary.worst().cost < ledger_->upper()) adversary.sharpen();
    ledger_->offer_decision(adversary.worst().point, adversary.guarantee());
  }

  if (adversary.worst().cost <= refuted_above) return Verdict::accepted;
  if (has_come_before(proposal)) return Verdict::repeated;
  master_.add(adversary.cut(parametric_));
  return Verdict::refuted;
}

bool Loop::has_come_before(const Proposal& proposal) {
  const double step = refutation_share * ledger_->allowed_gap(proposal.estimate) / 2;
  const auto same = [&](const Proposal& old) {
    return agree(old.point, proposal.point, form_->x) && proposal.estimate <= old.estimate + step;
  };
  if (std::ranges::any_of(refuted_, same)) return true;
  refuted_.push_back(proposal);
  return false;
}

// Each cut is a copy of the recourse. Those of a polish that its last decision does not feel are not worth their size.
void Loop::drop_idle_cuts(const Proposal& polished, std::size_t first_new) {
  const double gap = ledger_->allowed_gap(polished.estimate);
  const double needed = std::min(polished.estimate - refutation_share * gap, cutoff() + refutation_share * gap);
  for (std::size_t k = first_new; k < master_.cuts.size() && master_.cuts.size() > first_new + 1;) {
    const auto place = master_.cuts.begin() + static_cast<std::ptrdiff_t>(k);
    CuttingSet removed = std::move(*place);
    master_.cuts.erase(place);
    if (master_.solve_at(polished.point, {.absolute_gap = refutation_share * gap}).estimate < needed) {
      master_.cuts.insert(master_.cuts.begin() + static_cast<std::ptrdiff_t>(k++), std::move(removed));
    }
  }
}

// Nothing was gained in an iteration. Each remedy costs time or adds an assumption, so they come one by one.
bool Loop::escalate() {
  refuted_.clear();
  if (!std::exchange(keep_all_cuts_, true)) {
    exact_master_ = true;
    return true;
  }
  return master_.widen_margin();
}

}  // namespace seawall

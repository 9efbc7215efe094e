#include "methods/ccg/loop.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/shares.hpp"
#include "seawall/error.hpp"

namespace seawall {

void disclose_margin(const Master& master, Ledger& ledger) {
  if (master.rests_on_margin()) {
    ledger.assume("the bound counts a scenario as possible if it misses the set by less than a margin of ",
                  fmt::format("{:g}, on rows scaled to coefficients near 1", master.margin()));
  }
}

Loop::Loop(const Form& form, Ledger& ledger, Solver& solver, Tuning tuning, int search)
    : form_(&form),
      ledger_(&ledger),
      solver_(&solver),
      search_(search),
      master_(form, solver),
      memory_{.tuning = tuning, .start = ledger.options().start},
      polisher_(form, master_, ledger, memory_, solver),
      only_approximate_(ledger.options().method == Method::approximate && search == 0 && has_integer_recourse(form)) {
  if (only_approximate_ || (memory_.start == Start::relaxed && has_integer_recourse(form))) {
    approximation_.emplace(form, ledger, memory_, solver);
  }
  ledger.use_units(form);
}

void Loop::recall() {
  const Lessons lessons = ledger_->lessons();
  if (lessons.search != search_ || done()) return;
  master_.recall(lessons);
  polisher_.pin_cuts();
  polisher_.choices = lessons.polished;
  exact_master_ = lessons.exact_master;
  for (const Cut& cut : lessons.cuts) {
    refuted_.push_back({.point = cut.point, .estimate = -infinity});
    approximated_.push_back(cut.point);
  }
}

void Loop::end_iteration() {
  ledger_->result.statistics.set("scenarios", memory_.scenarios);
  ledger_->keep(lessons());
  ledger_->end_iteration();
}

Lessons Loop::lessons() const {
  Lessons lessons = master_.lessons();
  lessons.exact_master = exact_master_;
  lessons.search = search_;
  lessons.polished = polisher_.choices;
  return lessons;
}

// What to do after an iteration that gained nothing. Empty if there is something left to try.
std::optional<Status> Loop::give_up(const Proposal& proposal) {
  if (only_approximate_ && (proposal.boxed >= 0 || master_.is_small() || exact_master_)) return Status::approximate;
  if (proposal.boxed >= 0 && !master_.widen_box()) throw UnboundedMaster(proposal.boxed);
  if (proposal.boxed < 0 && !escalate()) return Status::stalled;
  return std::nullopt;
}

Status Loop::run(const std::optional<Proposal>& first) {
  recall();
  const auto is_first = [&](const Proposal& old) { return agree(old.point, first.value().point, form_->x); };
  if (first && !done() && std::ranges::none_of(refuted_, is_first)) {
    examine(*first);
    end_iteration();
  }
  while (!done()) {
    if (ledger_->out_of_iterations()) return Status::iteration_limit;
    const Proposal proposal = solve_master();
    const bool progress = !done() && proposal.found() && learn(proposal);
    std::optional<Status> end;
    if (!proposal.found() && !ledger_->has_decision()) {
      end = Status::infeasible;
    } else if (!progress && !done()) {
      end = give_up(proposal);
    }
    end_iteration();
    if (end) return *end;
  }
  return Status::optimal;
}

bool Loop::done() const { return search_ > 0 ? ledger_->has_decision() : ledger_->closed(); }

Proposal Loop::solve_master() {
  ledger_->enter(Phase::master);
  // Until there is a decision to measure the gap by, the master only has to offer one that is worth refuting.
  Request request{.cutoff = ledger_->cutoff(), .decisive = true};
  // A cutoff near the bound does what the MIP solver's costly heuristics are for.
  request.heuristics = !(ledger_->upper() - ledger_->lower() < 0.05 * std::abs(ledger_->upper()));
  if (!exact_master_ && ledger_->has_decision()) {
    request.absolute_gap = share::master * ledger_->allowed_gap(ledger_->upper());
  } else if (!exact_master_) {
    request.relative_gap = master_.cuts.empty() ? 0.05 : 0.01;
  }
  try {
    Proposal proposal = master_.solve(request);
    if (ledger_->crosses(proposal.bound)) proposal = master_.solve({.doubted = true});
    if (ledger_->crosses(proposal.bound)) {
      throw SolverError("the MIP solver's bound contradicts a proven decision, in every way that was tried");
    }
    record_bound(proposal.bound);
    return proposal;
  } catch (const Stopped& stopped) {
    if (!ledger_->crosses(stopped.partial->bound)) record_bound(stopped.partial->bound);
    throw;
  }
}

void Loop::record_bound(double bound) {
  if (search_ > 0 && bound < infinity) return;
  disclose_margin(master_, *ledger_);
  if (bound < infinity) ledger_->raise_bound(std::min(bound, ledger_->upper()));
}

// Returns whether the master or the best decision gained anything.
bool Loop::learn(const Proposal& proposal) {
  if (approximation_ && approximate(proposal)) return true;
  if (only_approximate_) return false;
  approximation_.reset();
  return polish(proposal) || examine(proposal);
}

// Section 5.2 adds a cut for every decision, until one comes back.
bool Loop::approximate(const Proposal& found) {
  const double gap = ledger_->allowed_gap(found.estimate);
  const Proposal proposal = master_.step_back(found, share::step_back * gap);
  const auto same = [&](const Point& old) { return agree(old, proposal.point, form_->x); };
  if (std::ranges::any_of(approximated_, same)) return false;
  std::optional<Cut> cut = approximation_.value().examine(proposal.point, share::adversary * gap);
  if (!cut) return master_.require_a_scenario();
  approximated_.push_back(proposal.point);
  master_.add(std::move(*cut));
  polisher_.pin_cuts();
  return true;
}

bool Loop::polish(const Proposal& proposal) {
  if (exact_master_ || proposal.boxed >= 0 || master_.is_small()) return false;
  // Without a decision after a few polishes, the cheap proofs are not enough for this model.
  constexpr std::size_t patience = 3;
  return polisher_.polish(proposal) && (ledger_->has_decision() || ledger_->result.iterations.size() < patience);
}

// Steps 3 to 5 of the paper's algorithms.
bool Loop::examine(const Proposal& found) {
  const double gap = ledger_->allowed_gap(found.estimate);
  const Proposal proposal = master_.step_back(found, share::step_back * gap);
  ledger_->enter(Phase::search);
  Adversary adversary(*form_, proposal.point, share::adversary * gap, memory_, *solver_);
  if (adversary.set_is_empty()) return master_.require_a_scenario();
  adversary.tell(ledger_->taking_offers());
  adversary.search();

  // A proof that costs little is finished even for a refuted decision, which may still be the best so far.
  ledger_->enter(Phase::proof);
  const double refuted_above = proposal.estimate + share::refutation * gap;
  const double old_upper = ledger_->upper();
  const double old_cutoff = ledger_->cutoff();
  const double give_up_above = std::max(refuted_above, old_upper);
  adversary.bound_cheaply(std::max(refuted_above, old_upper - cheap_excess_), 0);
  if (adversary.guarantee() < infinity) cheap_excess_ = adversary.guarantee() - adversary.worst().cost;
  ledger_->offer_decision(adversary.worst().point, adversary.guarantee());
  const bool small = adversary.proof_is_small();
  if (small || (!done() && ledger_->upper() >= old_cutoff)) {
    adversary.prove(small || !ledger_->has_decision() ? give_up_above : refuted_above);
    if (adversary.worst().cost < old_upper) adversary.sharpen();
    ledger_->offer_decision(adversary.worst().point, adversary.guarantee());
  }

  if (done() || adversary.worst().cost <= refuted_above || has_come_before(proposal)) {
    return ledger_->upper() < old_upper - share::refutation * gap;
  }
  add_cuts(adversary, proposal);
  return true;
}

// A cut that the master evades at the very decision it was made for would be made again for ever.
bool Loop::has_come_before(const Proposal& proposal) {
  const double step = share::refutation * ledger_->allowed_gap(proposal.estimate) / 2;
  const auto same = [&](const Proposal& old) {
    return agree(old.point, proposal.point, form_->x) && proposal.estimate <= old.estimate + step;
  };
  if (std::ranges::any_of(refuted_, same)) return true;
  refuted_.push_back(proposal);
  return false;
}

void Loop::add_cuts(Adversary& adversary, const Proposal& proposal) {
  const bool slipping = !set_depends_on_decision(*form_) && is_slipping(proposal);
  const bool parametric = set_depends_on_decision(*form_) || (slipping && allows_parametric_cuts(*form_));
  master_.add(adversary.cut(parametric, proposal.estimate));
  if (slipping && !parametric) {
    const double level = (proposal.estimate + std::min(adversary.worst().cost, ledger_->upper())) / 2;
    if (std::optional<Cut> deep = adversary.deep_cut(level)) master_.add(std::move(*deep));
  }
  polisher_.pin_cuts();
}

// With integer recourse, a continuous x can slip past one fixed scenario after another, in tiny steps.
bool Loop::is_slipping(const Proposal& proposal) const {
  if (!has_integer_recourse(*form_) || form_->continuous(form_->u).empty()) return false;
  const std::vector<int> integers = form_->integers(form_->x);
  const auto same_integers = [&](const Proposal& old) { return agree(old.point, proposal.point, integers); };
  const int patience = master_.is_small() ? 2 : 5;
  return exact_master_ || std::ranges::count_if(refuted_, same_integers) > patience;
}

// Nothing was gained in an iteration. Each remedy costs time or adds to an assumption, so they come one by one.
bool Loop::escalate() {
  refuted_.clear();
  return !std::exchange(exact_master_, true) || master_.widen_margin();
}

}  // namespace seawall

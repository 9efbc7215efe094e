#include "methods/ccg/loop.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/classify.hpp"
#include "methods/ccg/shares.hpp"
#include "seawall/error.hpp"

namespace seawall {

void disclose_margin(const Master& master, Run& run) {
  if (master.rests_on_margin()) {
    run.assume("the bound counts a scenario as possible if it misses the set by less than a margin of ",
               fmt::format("{:g}, on rows scaled to coefficients near 1", master.margin()));
  }
}

Rival::Work rival_loop(const Form& form, std::vector<std::string> provers, const Solver& leaders) {
  return [&form, provers = std::move(provers), &leaders](Run& run, Solver& solver) {
    Loop loop(form, run, solver, provers, 0, LoopRole::rival);
    run.on_poll = [&, exchange = run.on_poll] {
      if (!loop.owes_affine_rule()) leaders.hold_second_core().unlock();
      return exchange();
    };
    loop.iterate();
  };
}

Loop::Loop(const Form& form, Run& run, Solver& solver, std::vector<std::string> provers, int search, LoopRole role)
    : form_(&form),
      run_(&run),
      solver_(&solver),
      search_(search),
      role_(role),
      aggregation_(form, solver),
      // Refining it takes iterations, and no checkpoint keeps it.
      master_(form, solver, run.options().iteration_limit ? nullptr : &aggregation_),
      memory_{.provers = std::move(provers), .start = run.options().start},
      cutter_(form, master_),
      candidate_(form, run, memory_, solver),
      polisher_(form, master_, candidate_, run, memory_, solver),
      only_approximate_(run.options().method == Method::approximate && search == 0 && has_integer_recourse(form)) {
  if (only_approximate_ || (memory_.start == Start::relaxed && has_integer_recourse(form))) {
    approximation_.emplace(form, run, memory_, solver);
  }
  // A master that is stopped early gives decisions, and one that goes on gives the bound. Two threads do both.
  if (role == LoopRole::rival) master_budget_ *= 4;
  run.use_units(form);
  if (search > 0 || only_approximate_) return;
  reserve_.emplace(form, run, solver, role);
  if (role != LoopRole::leader) box_decision_.emplace(form, candidate_, run, memory_, solver, role);
  if (role == LoopRole::rival) return;
  const bool has_benders = second_master_.emplace(form, master_, candidate_, run, solver, role).applies();
  constexpr std::size_t few = 5;
  if (has_integer_recourse(form) || form.integers(form.x).size() <= few) return;
  const bool is_free = role == LoopRole::leader && !has_benders;
  may_relax_decisions_ = is_free && !set_depends_on_decision(form);
  const double beside_copies = is_free ? share::neighbourhoods_beside_rival : share::neighbourhoods;
  neighbourhood_search_.emplace(form, candidate_, run, solver,
                                has_benders ? share::neighbourhoods_beside_benders : beside_copies);
}

Status Loop::iterate(const std::optional<Proposal>& first) {
  recall();
  if (!initial_.empty() && !done() && !cutter_.has_refuted(initial_)) examine_initial();
  if (first && !done() && !cutter_.has_refuted(first->point)) {
    examine(*first);
    prove();
    end_iteration();
  }
  while (!done()) {
    if (run_->out_of_iterations()) {
      if (candidate_.needs_proof() && prove_within(solver_->effort())) run_->keep(master_state());
      return Status::iteration_limit;
    }
    // The loop can end only on responses that are exact, and a parametric cut needs them at once.
    const bool must_be_exact = cutter_.stalled || set_depends_on_decision(*form_);
    memory_.response_budget = must_be_exact ? infinity : 0.5 + solver_->effort() / 4;
    look_for_decisions();
    if (done() || take_benders_turn()) {
      prove();
      end_iteration();
      continue;
    }
    const double old_cutoff = run_->cutoff();
    const Proposal proposal = solve_master();
    if (proposal.bound == infinity && !run_->has_decision()) {
      master_.keep_first_scenario();
      end_iteration();
      return Status::infeasible;
    }
    const bool learnt = !done() && proposal.found() && learn(proposal);
    // A rival may have proven a decision meanwhile.
    const bool proved = !done() && (prove() || (role_ != LoopRole::alone && run_->cutoff() < old_cutoff));
    const std::optional<Status> end = learnt || proved || proposal.stopped || done() ? std::nullopt : give_up(proposal);
    end_iteration();
    if (end) return *end;
  }
  return Status::optimal;
}

// These make no cut, so they are no iteration: a solve that is resumed after each one must still get on.
void Loop::look_for_decisions() {
  while (!done() && box_decision_ && box_decision_->take_turn()) prove();
  if (!neighbourhood_search_) return;
  NeighbourhoodSearch& neighbourhoods = *neighbourhood_search_;
  // The rival keeps to the MIP meanwhile.
  const double slow = solver_->takes_all_as_large() ? 0 : 0.3;
  if (!done() && last_master_effort_ > slow && std::exchange(may_relax_decisions_, false))
    neighbourhoods.start_from_relaxation(memory_);
  while (!done() && neighbourhoods.take_turn()) prove();
}

bool Loop::take_benders_turn() {
  const double start = solver_->effort();
  const bool has_got_on = second_master_ && second_master_->take_turn();
  if (neighbourhood_search_) neighbourhood_search_->earn(solver_->effort() - start);
  return has_got_on;
}

bool Loop::done() const { return search_ > 0 ? run_->has_decision() : run_->closed(); }

Request Loop::master_request() const {
  const double best = candidate_.best_cost();
  const double open = best - run_->lower();
  // A cutoff near the bound does what the MIP solver's costly heuristics are for.
  const bool heuristics = !master_.cuts.empty() && !(open < 0.05 * std::abs(best));
  Request request{.cutoff = candidate_.cutoff(), .decisive = true, .needs_point = true, .heuristics = heuristics};
  if (cutter_.stalled) return request;
  // While decisions are refuted by a wide margin, the master only has to offer one that is worth refuting.
  if (best == infinity) {
    request.relative_gap = 0.01;
  } else {
    const bool far_to_go = !survived_ && open < infinity && master_.cuts.size() > 2;
    request.absolute_gap = std::max(share::master * run_->allowed_gap(best), far_to_go ? 0.05 * open : 0);
  }
  return request;
}

// Its tree was raising the bound, and was still far below its own decision. More cuts would only slow the next one.
bool Loop::is_short_of_nodes(const Proposal& stopped) const {
  if (role_ != LoopRole::rival || !stopped.found() || stopped.bound <= run_->lower()) return false;
  return stopped.estimate - stopped.bound > 0.05 * std::abs(stopped.estimate);
}

Proposal Loop::solve_master() {
  run_->enter(Phase::master);
  constexpr double first_budget = 0.03;
  const bool is_first = master_.cuts.empty() && run_->lower() == -infinity;
  const double budget = cutter_.stalled ? infinity : (is_first ? first_budget : master_budget_);
  const double start = solver_->effort();
  Proposal proposal = master_.solve(master_request(), budget);
  if (run_->crosses(proposal.bound)) proposal = master_.solve({.doubted = true});
  if (run_->crosses(proposal.bound)) {
    throw SolverError("the MIP solver's bound contradicts a proven decision, in every way that was tried");
  }
  last_master_effort_ = solver_->effort() - start;
  if (second_master_) second_master_->earn(last_master_effort_);
  if (neighbourhood_search_) neighbourhood_search_->earn(last_master_effort_);
  if (proposal.stopped && !is_first) master_budget_ *= is_short_of_nodes(proposal) ? 6 : 1.5;
  if (search_ == 0 || proposal.bound == infinity) disclose_margin(master_, *run_);
  if (search_ == 0 && proposal.bound < infinity) run_->raise_bound(proposal.bound);
  return proposal;
}

// Returns whether the master or the best decision gained anything.
bool Loop::learn(const Proposal& proposal) {
  if (second_master_ && second_master_->takes_over_from(proposal)) return true;
  if (box_decision_) box_decision_->learn_from(proposal);
  if (approximation_ && approximate(proposal)) return true;
  if (only_approximate_) return false;
  approximation_.reset();
  return polish(proposal) || examine(proposal);
}

double Loop::search_budget() const { return 2e-3 + share::search_effort * last_master_effort_; }

void Loop::examine_initial() {
  constexpr double budget = 0.5;
  const double gap = run_->allowed_gap(0);
  std::unique_ptr<Adversary> adversary = candidate_.search(initial_, gap, budget / 10);
  if (!adversary || adversary->worst().defeats()) run_->note("the initial decision is not admissible");
  if (!adversary) return;
  const double cost = adversary->worst().defeats() ? 0 : adversary->worst().cost;
  const Proposal proposal{.point = initial_, .estimate = cost - run_->allowed_gap(cost)};
  if (cutter_.cut_off(proposal, *adversary, run_->allowed_gap(cost), run_->upper())) polisher_.pin_cuts();
  candidate_.consider(std::move(adversary));
  while (candidate_.needs_proof() && prove_within(budget)) continue;
}

// Steps 3 to 5 of the paper's algorithms, but for the proof.
bool Loop::examine(const Proposal& found) {
  const double gap = run_->allowed_gap(found.estimate);
  const Proposal proposal = master_.step_back(found, share::step_back * gap);
  std::unique_ptr<Adversary> adversary = candidate_.search(proposal.point, gap, search_budget());
  if (!adversary) return master_.require_a_scenario();
  // The master knows of a worse scenario than the search has found.
  if (adversary->worst().cost < proposal.estimate - gap && !master_.cuts.empty()) {
    adversary->search.climb_from(proposal.point);
  }
  const double refuted_above = proposal.estimate + share::refutation * gap;
  const double old_upper = run_->upper();
  // A proof that costs little is made at once, even of a refuted decision, which may still be the best so far.
  if (adversary->is_small() || search_ > 0) {
    run_->enter(Phase::proof);
    adversary->prove(infinity, std::max(refuted_above, old_upper));
    if (adversary->worst().cost < old_upper) adversary->sharpen();
    run_->offer_decision(adversary->worst().point, adversary->proof.guarantee(), adversary->proof.prover());
  } else {
    worsen(*adversary);
  }
  if (done()) return true;
  survived_ = adversary->worst().cost <= refuted_above;
  const bool cut = !survived_ && cutter_.cut_off(proposal, *adversary, gap, run_->upper());
  if (cut) polisher_.pin_cuts();
  return candidate_.consider(std::move(adversary)) || cut || run_->upper() < old_upper - share::refutation * gap;
}

// Duals say little of an integer recourse, so the provers find far better cuts than the search.
void Loop::worsen(Adversary& adversary) {
  if (!has_integer_recourse(*form_)) return;
  run_->enter(Phase::proof);
  constexpr double least_budget = 3;
  adversary.prove(least_budget + last_master_effort_);
}

// A candidate that meets the bound is proven whatever it takes. Any other gets a share of the effort: at once if it has
// survived, and else when that share has grown large. Returns whether anything changed.
bool Loop::prove() {
  const double old_cutoff = candidate_.cutoff();
  bool refuted = false;
  mind_the_time();
  const double before = solver_->effort();
  for (double budget = 0.1 + solver_->effort(); !refuted && !done() && candidate_.meets_bound(); budget *= 2) {
    refuted = prove_within(budget);
    mind_the_time();
  }
  // The master may do the rest, or bring another candidate to prove. Where that is the dear part, this one goes on.
  constexpr double dear = 8;
  if (const double spent = solver_->effort() - before;
      !refuted && !done() && candidate_.needs_proof() && spent > 1 + dear * last_master_effort_) {
    refuted = prove_within(spent);
  }
  const double start = solver_->effort();
  const double credit = share::early_proof_effort * (start - early_proof_effort_) - early_proof_effort_;
  constexpr double large_credit = 1;
  if (!refuted && !done() && candidate_.needs_proof() && (survived_ || credit > large_credit)) {
    refuted = prove_within(credit);
    early_proof_effort_ += solver_->effort() - start;
  }
  return refuted || candidate_.cutoff() != old_cutoff;
}

// Returns whether the proof has refuted the candidate instead.
bool Loop::prove_within(double budget) {
  const double estimate = std::max(candidate_.cost(), run_->lower());
  Adversary* const refuter = candidate_.prove(budget);
  if (refuter == nullptr) return false;
  survived_ = false;
  worsen(*refuter);
  const Proposal proposal{.point = refuter->worst().point, .estimate = estimate};
  if (cutter_.cut_off(proposal, *refuter, run_->allowed_gap(estimate), run_->upper())) polisher_.pin_cuts();
  candidate_.update();
  return true;
}

void Loop::mind_the_time() {
  if (done() || !reserve_ || !reserve_->spend(candidate_)) return;
  while (!done() && candidate_.needs_proof() && prove_within(infinity)) continue;
}

// Section 5.2 adds a cut for every decision, until one comes back.
bool Loop::approximate(const Proposal& found) {
  const double gap = run_->allowed_gap(found.estimate);
  const Proposal proposal = master_.step_back(found, share::step_back * gap);
  const auto same = [&](const Point& old) { return agree(old, proposal.point, form_->x); };
  if (std::ranges::any_of(approximated_, same)) return false;
  // With integer recourse, a continuous x can evade one fixed scenario after another, in tiny steps.
  const bool is_tailing_off = approximation_.value().keeps_integers() &&
                              found.estimate < approximated_estimate_ + gap &&
                              agree(approximated_.back(), proposal.point, form_->integers(form_->x));
  if (is_tailing_off) return false;
  std::optional<Cut> cut = approximation_.value().examine(proposal.point, share::adversary * gap);
  if (!cut) return master_.require_a_scenario();
  approximated_estimate_ = found.estimate;
  approximated_.push_back(proposal.point);
  master_.add(std::move(*cut));
  polisher_.pin_cuts();
  return true;
}

bool Loop::polish(const Proposal& proposal) {
  if (cutter_.stalled || proposal.boxed >= 0 || master_.is_small()) return false;
  const double old_cost = candidate_.cost();
  if (!polisher_.polish(proposal, search_budget())) return false;
  survived_ = candidate_.cost() < old_cost || has_integer_recourse(*form_);
  // With nothing to show after a few polishes, holding the integer recourse does not suit this model.
  constexpr std::size_t patience = 3;
  return run_->has_decision() || candidate_.cost() < infinity || run_->result.iterations.size() < patience;
}

// After an iteration that gained nothing. Each remedy costs time or adds to an assumption, so they come one by one.
// Empty if there is one left to try.
std::optional<Status> Loop::give_up(const Proposal& proposal) {
  if (only_approximate_ && (proposal.boxed >= 0 || master_.is_small() || cutter_.stalled)) return Status::approximate;
  if (candidate_.needs_proof()) {
    prove_within(infinity);
    return std::nullopt;
  }
  if (proposal.boxed >= 0) {
    if (!master_.widen_box()) throw UnboundedMaster(proposal.boxed);
    return std::nullopt;
  }
  cutter_.forget();
  return !std::exchange(cutter_.stalled, true) || master_.widen_margin() ? std::nullopt
                                                                         : std::optional(Status::stalled);
}

void Loop::recall() {
  const MasterState state = run_->master_state();
  if (state.search != search_ || done()) return;
  master_.recall(state);
  polisher_.pin_cuts();
  polisher_.choices = state.polished;
  cutter_.stalled = state.exact_master;
  cutter_.recall(state.cuts);
  for (const Cut& cut : state.cuts) approximated_.push_back(cut.point);
  if (!approximated_.empty()) approximated_estimate_ = run_->lower();
  if (search_ == 0) candidate_.recall();
}

void Loop::end_iteration() {
  run_->result.statistics.set("scenarios", memory_.scenarios);
  run_->keep(master_state());
  run_->end_iteration();
}

MasterState Loop::master_state() const {
  MasterState state = master_.master_state();
  state.exact_master = cutter_.stalled;
  state.search = search_;
  state.polished = polisher_.choices;
  return state;
}

}  // namespace seawall

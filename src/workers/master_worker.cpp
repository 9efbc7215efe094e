#include "workers/master_worker.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"

namespace seawall {

MasterWorker::MasterWorker(Workspace& space, int search)
    : Round(space, space.master, space.form, search > 0 ? Fit::restriction : Fit::exact),
      search_(search),
      only_approximates_(space.context.options.method == Method::approximate && search == 0 &&
                         has_integer_recourse(space.form)),
      budget_(space.memory.is_patient ? space.parameters.master.patient_budget : space.parameters.master.budget),
      polisher_(space) {
  // The bounds on x will rest on the decision that the search finds.
  if (search > 0) space.memory.proves = true;
  if (only_approximates_ || (space.memory.start == Start::relaxed && has_integer_recourse(space.form)))
    approximation_.emplace(space);
}

void MasterWorker::work(double /*budget*/) {
  Board& board = space_->board;
  const double old_cutoff = board.cutoff();
  const Proposal proposal = solve_master();
  if (proposal.bound == infinity && !board.has_decision()) {
    disclose_margin(space_->master, board);
    space_->master.keep_first_scenario();
    space_->status = Status::infeasible;
    has_iterated = true;
    return;
  }
  const bool learnt = !is_done() && proposal.found() && learn(proposal);
  has_iterated = has_iterated || learnt || !proposal.stopped;
  // Another thread may have proven a decision meanwhile.
  const bool has_news = board.cutoff() < old_cutoff - share::refutation * board.gap_at_bound();
  if (!learnt && !has_news && !proposal.stopped && !is_done()) remedy(proposal);
}

Request MasterWorker::request() const {
  const Parameters::Master& parameters = space_->parameters.master;
  const double best = space_->candidate.best_cost();
  const double open = best - space_->board.lower();
  const std::size_t cuts = space_->master.cuts.size();
  Request request{.cutoff = space_->candidate.cutoff(),
                  .decisive = true,
                  .needs_point = true,
                  .heuristics = cuts > 0 && !(open < parameters.far * std::abs(best))};
  if (space_->cutter.stalled) return request;
  if (best == infinity) {
    request.relative_gap = parameters.gap_without_decision;
  } else {
    const bool far_to_go = !space_->survived && open < infinity && cuts > 2;
    request.absolute_gap =
        std::max(share::master * space_->board.allowed_gap(best), far_to_go ? parameters.far * open : 0);
  }
  return request;
}

Proposal MasterWorker::solve_master() {
  const Parameters::Master& parameters = space_->parameters.master;
  const double old_bound = space_->board.lower();
  const bool is_first = space_->master.cuts.empty() && old_bound == -infinity;
  const double start = space_->solver.effort();
  Proposal proposal =
      propose(request(), space_->cutter.stalled ? infinity : (is_first ? parameters.first_budget : budget_));
  space_->master_effort = space_->solver.effort() - start;
  if (proposal.found()) space_->proposal = proposal;
  if (proposal.stopped && !is_first)
    budget_ *=
        proposal.bound > old_bound && is_short_of_nodes(proposal) ? parameters.patient_growth : parameters.growth;
  return proposal;
}

// Its tree was still far below its own decision. More cuts would only slow the next one.
bool MasterWorker::is_short_of_nodes(const Proposal& stopped) const {
  return space_->memory.is_patient && stopped.found() &&
         stopped.estimate - stopped.bound > space_->parameters.master.far * std::abs(stopped.estimate);
}

// Returns whether the master or the best decision gained anything.
bool MasterWorker::learn(const Proposal& proposal) {
  if (approximation_ && approximation_->learn(stepped_back(proposal))) return true;
  if (only_approximates_) return false;
  approximation_.reset();
  return polish(proposal) || learn_by_search(stepped_back(proposal));
}

bool MasterWorker::polish(const Proposal& proposal) {
  if (space_->cutter.stalled || proposal.boxed >= 0 || space_->master.is_small()) return false;
  const double old_cost = space_->candidate.cost();
  if (!polisher_.polish(proposal, search_budget())) return false;
  space_->survived = space_->candidate.cost() < old_cost || has_integer_recourse(space_->form);
  return space_->candidate.best_cost() < infinity || polisher_.choices.size() <= space_->parameters.polish.patience;
}

bool MasterWorker::learn_by_search(const Proposal& proposal) {
  Board& board = space_->board;
  const double old_upper = board.upper();
  const Outcome outcome = examine(proposal, search_budget());
  space_->survived = outcome.survives;
  return outcome.has_cut || outcome.is_better ||
         board.upper() < old_upper - share::refutation * board.allowed_gap(proposal.estimate);
}

void MasterWorker::prove(Adversary& adversary, const Proposal& proposal, double refuted_above) {
  Board& board = space_->board;
  // The master knows of a worse scenario than the search has found.
  if (adversary.worst().cost < proposal.estimate - board.allowed_gap(proposal.estimate) && !space_->master.cuts.empty())
    adversary.search.climb_from(proposal.point);
  if (!adversary.is_small() && search_ == 0) {
    space_->search_by_provers(adversary);
    return;
  }
  // A proof that costs little is made at once, even of a refuted decision, which may still be the best so far.
  space_->context.enter(Phase::proof);
  const double old_upper = board.upper();
  adversary.prove(infinity, std::max(refuted_above, old_upper));
  if (adversary.worst().cost < old_upper) adversary.sharpen();
  board.offer_decision(adversary.worst().point, adversary.proof.guarantee(), adversary.proof.prover());
}

bool MasterWorker::cut_off(const Proposal& proposal, Adversary& adversary) {
  return space_->cutter.cut_off(proposal, adversary);
}

Proposal MasterWorker::stepped_back(const Proposal& proposal) const {
  return space_->master.step_back(proposal, share::step_back * space_->board.allowed_gap(proposal.estimate));
}

double MasterWorker::search_budget() const { return space_->parameters.master.search.after(space_->master_effort); }

// After a round that gained nothing. Each remedy costs time or adds to an assumption, so they come one by one.
void MasterWorker::remedy(const Proposal& proposal) {
  Master& master = space_->master;
  Cutter& cutter = space_->cutter;
  if (only_approximates_ && (proposal.boxed >= 0 || master.is_small() || cutter.stalled)) {
    space_->status = Status::approximate;
  } else if (space_->memory.proves ? space_->candidate.needs_proof() : space_->candidate.meets_bound()) {
    space_->candidate.await_proof();
  } else if (proposal.boxed >= 0) {
    if (!master.widen_box()) throw UnboundedMaster(proposal.boxed);
  } else {
    cutter.forget();
    if (std::exchange(cutter.stalled, true) && !master.widen_margin()) space_->status = Status::stalled;
  }
}

void MasterWorker::examine_initial(const Point& decision) {
  if (space_->cutter.has_refuted(decision)) return;
  Board& board = space_->board;
  const double budget = space_->parameters.proof.initial;
  std::unique_ptr<Adversary> adversary = space_->search(space_->form, decision, board.allowed_gap(0), budget / 10);
  if (!adversary || adversary->worst().defeats()) board.note("the initial decision is not admissible");
  if (!adversary) return;
  const double cost = adversary->worst().defeats() ? 0 : adversary->worst().cost;
  cut_off({.point = decision, .estimate = cost - board.allowed_gap(cost)}, *adversary);
  space_->candidate.consider(std::move(adversary));
  while (space_->candidate.needs_proof() && space_->prove_candidate(budget)) continue;
}

void MasterWorker::examine_first(const Proposal& proposal) {
  if (space_->cutter.has_refuted(proposal.point)) return;
  learn_by_search(proposal);
  has_iterated = true;
}

void MasterWorker::recall() {
  const MasterState state = space_->board.master_state();
  if (state.search != search_) return;
  space_->master.recall(state);
  space_->cutter.stalled = state.exact_master;
  space_->cutter.recall(state.cuts);
  polisher_.choices = state.polished;
  budget_ = std::max(budget_, state.budget);
  if (approximation_) approximation_->recall(state.cuts);
  if (space_->context.thread > 0) return;
  for (const Point& point : state.pool) space_->board.pool.add({.cut = {.point = point}});
  for (const Cut& cut : state.cuts) space_->board.pool.add({.cut = cut});
}

MasterState MasterWorker::state() const {
  MasterState state = space_->master.master_state();
  state.exact_master = space_->cutter.stalled;
  state.has_fixed_scenarios = !set_depends_on_decision(space_->form);
  state.search = search_;
  state.polished = polisher_.choices;
  state.budget = budget_;
  const Pool::Entries known = space_->board.pool.all();
  for (const auto& entry : std::span(known).last(std::min(known.size(), tuning::pool::saved))) {
    if (std::ranges::count(state.cuts, entry->cut.point, &Cut::point) == 0) state.pool.push_back(entry->cut.point);
  }
  return state;
}

}  // namespace seawall

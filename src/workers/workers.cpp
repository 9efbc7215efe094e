#include "workers/workers.hpp"

#include <array>

#include "mip/turn.hpp"

namespace seawall {
namespace {

constexpr std::size_t number_of_proof = 1;

bool gives_guarantees(Aim aim) { return aim == Aim::guarantee || aim == Aim::proof; }

}  // namespace

std::span<const WorkerEntry> all_workers() {
  using enum Aim;
  static constexpr std::array table{
      WorkerEntry{.name = "benders", .make = make_benders, .aim = bound, .share = 1, .thread = 2},
      WorkerEntry{.name = "relaxed_recourse", .make = make_relaxed_recourse, .aim = bound, .share = 1, .head_start = 5},
      WorkerEntry{.name = "relaxed_copies", .make = make_relaxed_copies, .aim = round, .share = 1, .head_start = 1},
      WorkerEntry{.name = "relaxed_decisions", .make = make_relaxed_decisions, .aim = bound, .share = 0.25},
      WorkerEntry{.name = "lns", .make = make_lns, .aim = decision, .share = 0.25},
      WorkerEntry{.name = "box_decision", .make = make_box_decision, .aim = decision, .share = 0.5, .thread = 3},
      WorkerEntry{
          .name = "least_squares_rule", .make = make_least_squares_rule, .aim = guarantee, .share = 0.25, .thread = 1},
      WorkerEntry{.name = "sparse_rule", .make = make_sparse_rule, .aim = guarantee, .share = 0.5, .thread = 1},
      WorkerEntry{.name = "affine_rule", .make = make_affine_rule, .aim = guarantee, .share = 1.0 / 3, .thread = 1},
  };
  return table;
}

Workers::Workers(Workspace& space, MasterWorker& master, int threads)
    : space_(&space),
      reserve_(master.works_alone() ? 0 : space.context.end_of_limit()),
      boost_(threads > 1 ? space.parameters.schedule.beside_other_threads : 1) {
  enrol({.name = "master", .aim = Aim::round, .share = 1}, master);
  enrol({.name = "proof", .aim = Aim::proof, .share = 1}, *owned_.emplace_back(make_proof(space)));
  if (master.works_alone()) return;
  for (WorkerEntry entry : all_workers()) {
    if (entry.thread % threads != space.context.thread || !space.solver.uses(Technique(entry.name))) continue;
    if (owned_.emplace_back(entry.make(space))) enrol(entry, *owned_.back());
  }
}

void Workers::enrol(const WorkerEntry& entry, Worker& worker) {
  members_.push_back({.entry = entry, .worker = &worker});
  scheduler_.accounts.push_back({.pass = -entry.head_start / entry.share});
}

Workers::Next Workers::next() {
  Solver& solver = space_->solver;
  solver.reserve(reserve_);
  const bool is_ending = solver.only_reserve_is_left();
  bool wants_guarantee = space_->candidate.holds_up_solve();
  double other_shares = 0;
  for (std::size_t k = 0; k < members_.size(); ++k) {
    const auto& [entry, worker] = members_[k];
    Scheduler::Account& account = scheduler_.accounts[k];
    account.share = k > number_of_proof ? share_of(entry) : entry.share;
    account.needs = worker->needs();
    // What cannot end in time is lost. A fast machine may need a good deal less than the nominal seconds.
    if (is_ending && entry.aim == Aim::guarantee && account.needs > 2 * solver.seconds_left()) account.needs = infinity;
    if (account.needs == infinity) continue;
    if (!gives_guarantees(entry.aim)) other_shares += account.share;
    wants_guarantee = wants_guarantee || (is_ending && gives_guarantees(entry.aim));
  }
  for (std::size_t k = 0; wants_guarantee && k < members_.size(); ++k) {
    if (!gives_guarantees(members_[k].entry.aim)) scheduler_.accounts[k].needs = infinity;
  }
  if (!wants_guarantee) scheduler_.accounts[number_of_proof].share = other_shares * share_of_proof();
  // None has work only if another thread has just proven a decision. That turn is then left out.
  const Scheduler::Pick pick = scheduler_.next().value_or(Scheduler::Pick{.number = number_of_proof, .budget = 0});
  const Aim aim = members_[pick.number].entry.aim;
  if (is_ending || gives_guarantees(aim)) solver.reserve(0);
  return {.pick = pick, .aim = aim};
}

// A rule gives a guarantee, which is seldom what is lacking once the best decision has a tight one.
double Workers::share_of(const WorkerEntry& entry) const {
  const bool is_proven = space_->board.has_decision() && !space_->candidate.needs_proof();
  return entry.share * (entry.aim == Aim::guarantee && is_proven ? 1 : boost_);
}

// The candidate's cost splits the gap into what a proof can close, and what the other workers must.
double Workers::share_of_proof() const {
  const Parameters::Proof& proof = space_->parameters.proof;
  const Board& board = space_->board;
  const double cost = space_->candidate.cost();
  const double above = std::min(board.upper() - cost, proof.farthest * std::abs(cost));
  const double ratio = above / std::max(cost - board.lower(), board.allowed_gap(cost));
  return ratio > 0 ? std::clamp(proof.share * ratio, proof.least_share, proof.most_share) : proof.least_share;
}

void Workers::take_turn(const Next& next) {
  const Parameters::Schedule& schedule = space_->parameters.schedule;
  const auto [number, budget] = next.pick;
  const double needs = scheduler_.accounts[number].needs;
  if (needs == infinity) return;
  const double longest = std::max(needs, schedule.longest_turn.after(space_->solver.effort()));
  const double old_cost = space_->candidate.best_cost();
  const Turn turn(space_->solver, Technique(members_[number].entry.name));
  members_[number].worker->work(next.aim == Aim::proof ? budget : std::min(budget, longest));

  const double gain = old_cost - space_->candidate.best_cost();
  const bool pays = gain > schedule.gain * (old_cost - space_->board.lower()) || turn.has_raised_bound();
  double charge = pays && next.aim != Aim::round && next.aim != Aim::proof ? schedule.charge_after_gain : 1;
  if (next.aim == Aim::decision && gain <= 0) charge = schedule.charge_in_vain;
  scheduler_.charge(number, charge * std::max(needs, turn.effort()));
}

}  // namespace seawall

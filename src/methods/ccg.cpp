#include "methods/ccg.hpp"

#include <utility>

#include "engine/scheduler.hpp"
#include "engine/threads.hpp"
#include "mip/turn.hpp"

namespace seawall {
namespace {

// The work of one thread.
class Loop {
 public:
  Loop(const Form& form, Context& context, int threads, int search) : space_(form, context), master_(space_, search) {
    enrol({.name = "master", .make = nullptr, .aim = Aim::bound, .share = 1}, master_);
    enrol({.name = "proof", .make = nullptr, .aim = Aim::proof, .share = 1}, *owned_.emplace_back(make_proof(space_)));
    for (WorkerEntry entry : master_.works_alone() ? std::span<const WorkerEntry>() : all_workers()) {
      if (entry.thread % threads != context.thread || !context.solver.uses(Technique(entry.name))) continue;
      if (threads > 1) entry.share *= space_.parameters.schedule.beside_other_threads;
      if (owned_.emplace_back(entry.make(space_))) enrol(entry, *owned_.back());
    }
  }
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  ~Loop() { space_.solver.reserve(0); }

  Status run(const CcgStart& start) {
    master_.recall();
    if (!start.initial.empty() && !is_over()) master_.examine_initial(start.initial);
    if (start.first && !is_over()) master_.examine_first(*start.first);
    while (!is_over()) {
      space_.solver.stop_if_due();
      space_.catch_up();
      if (start.search == 0) space_.candidate.consider_boards();
      const Scheduler::Pick pick = next_turn();
      // An iteration is a round, with the proof that follows it.
      if (entries_[pick.number].aim != Aim::proof) end_iteration();
      if (space_.context.out_of_iterations()) return last_proof();
      take_turn(pick);
    }
    master_.has_iterated = master_.has_iterated || (has_worked_ && !space_.context.out_of_iterations());
    end_iteration();
    return space_.status.value_or(Status::optimal);
  }

 private:
  void enrol(const WorkerEntry& entry, Worker& worker) {
    entries_.push_back(entry);
    workers_.push_back(&worker);
    scheduler_.accounts.push_back({.pass = -entry.head_start / entry.share});
  }

  [[nodiscard]] bool is_over() const { return space_.status || master_.is_done(); }

  static bool gives_guarantees(Aim aim) { return aim == Aim::guarantee || aim == Aim::proof; }

  Scheduler::Pick next_turn() {
    space_.solver.reserve(master_.works_alone() ? 0 : space_.context.end_of_limit());
    const bool is_ending = space_.solver.only_reserve_is_left();
    bool wants_guarantee = space_.candidate.holds_up_solve();
    double others = 0;
    for (std::size_t k = 0; k < workers_.size(); ++k) {
      Scheduler::Account& account = scheduler_.accounts[k];
      account.share = entries_[k].share;
      account.needs = workers_[k]->needs();
      // What is begun now and cannot end in time is lost.
      if (is_ending && entries_[k].aim == Aim::guarantee && account.needs > 2 * space_.solver.seconds_left())
        account.needs = infinity;
      if (account.needs == infinity) continue;
      if (!gives_guarantees(entries_[k].aim)) others += account.share;
      wants_guarantee = wants_guarantee || (is_ending && gives_guarantees(entries_[k].aim));
    }
    for (std::size_t k = 0; k < workers_.size(); ++k) {
      Scheduler::Account& account = scheduler_.accounts[k];
      if (wants_guarantee && !gives_guarantees(entries_[k].aim)) account.needs = infinity;
      if (!wants_guarantee && entries_[k].aim == Aim::proof) account.share = others * share_of_proof();
    }
    const Scheduler::Pick pick = scheduler_.next().value_or(Scheduler::Pick{.number = 1, .budget = 0});
    if (is_ending || gives_guarantees(entries_[pick.number].aim)) space_.solver.reserve(0);
    return pick;
  }

  // The candidate's cost splits the gap into what a proof can close, and what the other workers must.
  [[nodiscard]] double share_of_proof() const {
    const Parameters::Proof& proof = space_.parameters.proof;
    const double cost = space_.candidate.cost();
    const double above = std::min(space_.board.upper() - cost, proof.farthest * std::abs(cost));
    const double ratio = above / std::max(cost - space_.board.lower(), space_.board.allowed_gap(cost));
    return ratio > 0 ? std::clamp(proof.share * ratio, proof.least_share, proof.most_share) : proof.least_share;
  }

  void take_turn(const Scheduler::Pick& pick) {
    const Parameters::Schedule& schedule = space_.parameters.schedule;
    const WorkerEntry& entry = entries_[pick.number];
    const double needs = scheduler_.accounts[pick.number].needs;
    const double longest = std::max(needs, schedule.longest_turn.after(space_.solver.effort()));
    const double old_cost = space_.candidate.best_cost();
    const Turn turn(space_.solver, Technique(entry.name));
    workers_[pick.number]->work(entry.aim == Aim::proof ? pick.budget : std::min(pick.budget, longest));
    has_worked_ = true;

    const bool narrows = old_cost - space_.candidate.best_cost() > schedule.gain * (old_cost - space_.board.lower());
    const bool is_heuristic = workers_[pick.number] != &master_ && entry.aim != Aim::proof;
    const double charge = is_heuristic && (narrows || turn.has_raised_bound()) ? schedule.charge_after_gain : 1;
    scheduler_.charge(pick.number, charge * std::max(needs, turn.effort()));
    if (!is_heuristic) keep_state();
  }

  void keep_state() {
    if (space_.context.thread > 0) return;
    space_.board.result.statistics.set("scenarios", space_.memory.scenarios);
    space_.board.keep(master_.state());
  }

  void end_iteration() {
    if (!std::exchange(master_.has_iterated, false)) return;
    has_worked_ = false;
    keep_state();
    space_.context.end_iteration();
  }

  Status last_proof() {
    if (space_.candidate.needs_proof() && space_.prove_candidate(space_.solver.effort())) keep_state();
    return Status::iteration_limit;
  }

  Workspace space_;
  MasterWorker master_;
  std::vector<std::unique_ptr<Worker>> owned_;
  // These three run parallel.
  std::vector<WorkerEntry> entries_;
  std::vector<Worker*> workers_;
  Scheduler scheduler_;
  /// Since the last iteration ended.
  bool has_worked_ = false;
};

}  // namespace

Status solve_by_ccg(const Form& form, Context& context, const CcgStart& start) {
  context.board.use_units(form);
  const bool is_plain = start.search == 0 && context.options.method == Method::exact;
  const int most = is_plain ? context.solver.parameters.threads.most_loops : 1;
  return on_threads(context, most, [&](Context& own, int threads) {
    return Loop(form, own, threads, start.search).run(own.thread == 0 ? start : CcgStart{});
  });
}

std::vector<std::string_view> all_techniques() {
  std::vector<std::string_view> names(inner_techniques.begin(), inner_techniques.end());
  for (const WorkerEntry& worker : all_workers()) names.push_back(worker.name);
  for (const ProverEntry& prover : all_provers()) names.push_back(prover.name);
  return names;
}

}  // namespace seawall

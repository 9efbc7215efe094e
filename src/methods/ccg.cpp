#include "methods/ccg.hpp"

#include <utility>

#include "engine/threads.hpp"
#include "workers/workers.hpp"

namespace seawall {
namespace {

// The work of one thread.
class Loop {
 public:
  Loop(const Form& form, Context& context, int threads, int search)
      : space_(form, context), master_(space_, search), workers_(space_, master_, threads) {}

  Status run(const CcgStart& start) {
    master_.recall();
    if (!start.initial.empty() && !is_over()) master_.examine_initial(start.initial);
    if (start.first && !is_over()) master_.examine_first(*start.first);
    if (!start.initial.empty() || start.first) keep_state();
    while (!is_over()) {
      space_.solver.stop_if_due();
      space_.catch_up();
      if (start.search == 0) space_.candidate.consider_boards();
      const Workers::Next next = workers_.next();
      // An iteration is a round, with the proof that follows it.
      if (next.aim != Aim::proof) end_iteration();
      if (space_.context.out_of_iterations()) return last_proof();
      workers_.take_turn(next);
      has_worked_ = true;
      keep_state();
    }
    // Whichever worker has ended the solve, the last iteration shows the final bounds.
    master_.has_iterated = master_.has_iterated || has_worked_;
    end_iteration();
    return space_.status.value_or(Status::optimal);
  }

 private:
  [[nodiscard]] bool is_over() const { return space_.status || master_.is_done(); }

  void keep_state() {
    if (space_.context.thread > 0) return;
    space_.board.result.statistics.set("scenarios", space_.memory.scenarios);
    space_.board.keep(master_.state());
  }

  void end_iteration() {
    if (!std::exchange(master_.has_iterated, false)) return;
    has_worked_ = false;
    space_.context.end_iteration();
  }

  Status last_proof() {
    if (space_.candidate.needs_proof() && space_.prove_candidate(space_.solver.effort())) keep_state();
    return Status::iteration_limit;
  }

  Workspace space_;
  MasterWorker master_;
  Workers workers_;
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

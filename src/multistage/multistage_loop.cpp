#include "multistage/multistage_loop.hpp"

#include "engine/scheduler.hpp"
#include "mip/turn.hpp"
#include "multistage/defeating_paths.hpp"
#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

struct MultistageEntry {
  std::string_view name;
  MakeMultistageWorker* make;
  Phase phase;
  /// Of the effort.
  double share;
  /// Whether Method::affine runs it.
  bool serves_rule;
};

// Of two that could end their turns at once, the earlier goes first.
constexpr std::array<MultistageEntry, 5> multistage_workers{{
    {.name = "affine_rule", .make = make_rule_on_past, .phase = Phase::proof, .share = 1, .serves_rule = true},
    {.name = "held_integers", .make = make_rule_for_proposal, .phase = Phase::proof, .share = 1, .serves_rule = true},
    {.name = "path_tree", .make = make_growing_tree, .phase = Phase::master, .share = 0.5, .serves_rule = true},
    {.name = "complete_tree", .make = make_complete_tree, .phase = Phase::master, .share = 1, .serves_rule = false},
    {.name = "dual_dynamic", .make = make_dual_dynamic, .phase = Phase::master, .share = 2, .serves_rule = false},
}};

class MultistageLoop {
 public:
  MultistageLoop(const MultistageForm& stages, Context& context, SolveStatic solve_static)
      : context_(&context),
        space_{.model = context.model,
               .stages = stages,
               .solver = context.solver,
               .board = PolicyBoard(context.board),
               .paths = Paths(stages, context.solver),
               .solve_static = std::move(solve_static),
               .kept = context.board.multistage} {
    for (Cut& cut : context.board.master_state().cuts) {
      if (space_.paths.contains(cut.point)) space_.new_paths.push_back(std::move(cut.point));
    }
    for (const MultistageEntry& entry : multistage_workers) {
      if (!context.solver.uses(Technique(entry.name)) || (wants_only_rule() && !entry.serves_rule)) continue;
      std::unique_ptr<Worker> worker = entry.make(space_);
      if (!worker) continue;
      members_.push_back({.entry = &entry, .worker = std::move(worker)});
      // A cheap rule goes first: its paths start the tree, and it is the plainest policy to hand over.
      const double wait = members_.size() == 1 ? 0 : context.solver.parameters.multistage.head_start_of_rule;
      const double pass = space_.kept.counts.try_emplace(std::string(entry.name), wait).first->second;
      scheduler_.accounts.push_back({.share = entry.share, .pass = pass});
    }
  }

  Status run() {
    while (!space_.board.closed() && !space_.status) {
      const std::optional<Scheduler::Pick> pick = next();
      if (!pick) return Status::approximate;
      if (context_->out_of_iterations()) return Status::iteration_limit;
      take_turn(*pick);
    }
    if (space_.status && context_->board.has_decision() && space_.status == Status::infeasible)
      throw SolverError("the MIP solver finds no solution where a policy is proven");
    if (space_.status == Status::infeasible) explain_defeat();
    return space_.status.value_or(Status::optimal);
  }

 private:
  struct Member {
    const MultistageEntry* entry;
    std::unique_ptr<Worker> worker;
    /// The factor on the effort of its last turn.
    double charge = 1;
  };

  [[nodiscard]] bool wants_only_rule() const { return context_->options.method == Method::affine; }

  std::optional<Scheduler::Pick> next() {
    if (context_->solver.is_out_of_time()) throw Stopped();
    for (std::size_t k = 0; k < members_.size(); ++k) scheduler_.accounts[k].needs = members_[k].worker->needs();
    space_.is_ending = context_->seconds_left() <= context_->end_of_limit();
    const bool has_rule = !members_.empty() && scheduler_.accounts.front().needs == infinity;
    if (wants_only_rule() && has_rule && ++rounds_after_rule_ > tuning::multistage::rounds_after_rule)
      return std::nullopt;
    return scheduler_.next();
  }

  void take_turn(const Scheduler::Pick& pick) {
    auto& [entry, worker, charge] = members_[pick.number];
    Solver& solver = context_->solver;
    const double needs = scheduler_.accounts[pick.number].needs;
    const double old_gap = space_.board.upper() - space_.board.lower();
    const double old_bound = space_.board.lower();
    context_->enter(entry->phase);
    double effort = 0;
    if (const Turn turn{solver, Technique(entry->name)}) {
      const double usual = solver.parameters.multistage.turn.after(solver.effort());
      worker->work(std::max(needs, usual));
      effort = std::max(needs, turn.effort());
    }
    const bool gains = space_.board.lower() > old_bound || space_.board.upper() - space_.board.lower() < old_gap;
    charge = gains ? 1 : std::min(2 * charge, tuning::multistage::most_charge);
    scheduler_.charge(pick.number, charge * effort);
    keep_state();
    context_->end_iteration();
  }

  [[nodiscard]] std::vector<Point> known_paths() const {
    std::vector<Point> paths = space_.paths_of_tree;
    paths.insert(paths.end(), space_.new_paths.begin(), space_.new_paths.end());
    return paths;
  }

  void keep_state() {
    for (std::size_t k = 0; k < members_.size(); ++k)
      space_.kept.counts[std::string(members_[k].entry->name)] = scheduler_.accounts[k].pass;
    context_->board.multistage = space_.kept;
    MasterState state;
    for (Point& path : known_paths()) state.cuts.push_back({.point = std::move(path)});
    context_->board.keep(state);
  }

  void explain_defeat() {
    Board& board = context_->board;
    board.note("no policy that sees only the past has a response in every scenario");
    for (Point& path : defeating_paths(space_, known_paths())) {
      resolve(space_.stages.form, path);
      board.result.defeats.push_back({.scenario = board.units().values_at(path, Stage::uncertain), .decision = {}});
    }
  }

  Context* context_;
  Multistage space_;
  std::vector<Member> members_;
  Scheduler scheduler_;
  int rounds_after_rule_ = 0;
};

}  // namespace

Status solve_in_periods(const MultistageForm& stages, Context& context, SolveStatic solve_static) {
  context.board.use_units(stages.form);
  return MultistageLoop(stages, context, std::move(solve_static)).run();
}

}  // namespace seawall

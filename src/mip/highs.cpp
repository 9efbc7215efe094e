// The only file that includes HiGHS.
#include <Highs.h>

#include <atomic>
#include <mutex>

#include "mip/backend.hpp"
#include "mip/watchdog.hpp"

namespace seawall {
namespace {

HighsLp translate(const Program& program, double cutoff) {
  HighsLp lp;
  lp.num_col_ = static_cast<HighsInt>(program.columns.size());
  lp.num_row_ = static_cast<HighsInt>(program.rows.size());
  const bool mip = program.integers() > 0;
  for (const Domain& column : program.columns) {
    lp.col_lower_.push_back(column.lower);
    lp.col_upper_.push_back(column.upper);
    if (mip) lp.integrality_.push_back(column.integer ? HighsVarType::kInteger : HighsVarType::kContinuous);
  }
  lp.col_cost_.assign(program.columns.size(), 0);
  for (const Term& term : program.objective.terms) lp.col_cost_[term.column] = term.coefficient;
  lp.offset_ = program.objective.constant;
  HighsSparseMatrix& matrix = lp.a_matrix_;
  matrix.format_ = MatrixFormat::kRowwise;
  for (const Relation& row : program.rows) {
    lp.row_lower_.push_back(-row.body.constant);
    lp.row_upper_.push_back(row.equation ? -row.body.constant : infinity);
    for (const Term& term : row.body.terms) {
      matrix.index_.push_back(term.column);
      matrix.value_.push_back(term.coefficient);
    }
    matrix.start_.push_back(static_cast<HighsInt>(matrix.index_.size()));
  }
  if (mip && cutoff < infinity) {
    ++lp.num_row_;
    lp.row_lower_.push_back(-infinity);
    lp.row_upper_.push_back(cutoff - lp.offset_);
    for (const Term& term : program.objective.terms) {
      matrix.index_.push_back(term.column);
      matrix.value_.push_back(term.coefficient);
    }
    matrix.start_.push_back(static_cast<HighsInt>(matrix.index_.size()));
  }
  return lp;
}

Basis pack(const HighsBasis& basis) {
  Basis packed;
  if (!basis.valid) return packed;
  for (const auto* statuses : {&basis.col_status, &basis.row_status}) {
    for (const HighsBasisStatus status : *statuses) packed.push_back(static_cast<std::uint8_t>(status));
  }
  return packed;
}

HighsBasis unpack(const Basis& packed, const Program& program) {
  const std::size_t columns = program.columns.size();
  HighsBasis basis;
  for (std::size_t k = 0; k < packed.size(); ++k) {
    (k < columns ? basis.col_status : basis.row_status).push_back(static_cast<HighsBasisStatus>(packed[k]));
  }
  basis.row_status.resize(program.rows.size(), HighsBasisStatus::kBasic);
  return basis;
}

// One HiGHS, and what it has found so far in case it must be left behind.
class Session {
 public:
  bool load(const Program& program, const Request& request, const Settings& settings) {
    mip_ = program.integers() > 0;
    cutoff_ = request.cutoff;
    so_far_ = {.outcome = Outcome::stopped};
    highs_.clearModel();
    highs_.zeroAllClocks();
    configure(request, settings);
    if (highs_.passModel(translate(program, cutoff_)) == HighsStatus::kError) return false;
    if (!mip_ && request.basis != nullptr && request.basis->size() > program.columns.size()) {
      highs_.setBasis(unpack(*request.basis, program));
    }
    return true;
  }

  void run(int threads, std::function<bool()> keep_going) {
    // HiGHS fixes this for each calling thread, so a thread must always ask for the same number.
    highs_.setOptionValue("threads", threads);
    highs_.setCallback([this, keep_going = std::move(keep_going)](int kind, const std::string&,
                                                                  const HighsCallbackOutput* state,
                                                                  HighsCallbackInput* input, void*) {
      const std::scoped_lock lock(guard_);
      if (kind == kCallbackMipImprovingSolution) {
        so_far_.values = state->mip_solution;
        so_far_.objective = state->objective_function_value;
        return;
      }
      if (kind == kCallbackMipInterrupt) so_far_.bound = std::min(state->mip_dual_bound, cutoff_);
      // The flag stays set from one solve to the next, so it is assigned at every call.
      input->user_interrupt = keep_going && !keep_going();
    });
    for (const auto callback :
         {kCallbackSimplexInterrupt, kCallbackIpmInterrupt, kCallbackMipInterrupt, kCallbackMipImprovingSolution}) {
      highs_.startCallback(callback);
    }
    highs_.run();
  }

  [[nodiscard]] Solution so_far() {
    const std::scoped_lock lock(guard_);
    return so_far_;
  }

  [[nodiscard]] Solution answer() const {
    Solution solution = report();
    solution.effort = highs_.getInfo().simplex_iteration_count;
    return solution;
  }

 private:
  void configure(const Request& request, const Settings& settings) {
    highs_.setOptionValue("output_flag", false);
    highs_.setOptionValue("time_limit", settings.seconds);
    highs_.setOptionValue("presolve", settings.presolve ? "choose" : "off");
    highs_.setOptionValue("solver", request.interior && !mip_ ? "ipm" : "choose");
    // On a badly scaled LP it can go on for ever; the next attempt uses the simplex method.
    highs_.setOptionValue("ipm_iteration_limit", 300);
    highs_.setOptionValue("run_crossover", request.interior ? "choose" : "on");
    highs_.setOptionValue("primal_feasibility_tolerance", settings.tolerance);
    highs_.setOptionValue("dual_feasibility_tolerance", settings.tolerance);
    highs_.setOptionValue("mip_feasibility_tolerance", settings.tolerance);
    highs_.setOptionValue("mip_abs_gap", request.absolute_gap);
    highs_.setOptionValue("mip_rel_gap", request.relative_gap);
    highs_.setOptionValue("objective_bound", request.cutoff);
    for (const char* heuristic : {"mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins",
                                  "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost"}) {
      highs_.setOptionValue(heuristic, request.heuristics);
    }
    highs_.setOptionValue("mip_allow_restart", !settings.small);
  }

  [[nodiscard]] Solution report() const {
    const HighsInfo& info = highs_.getInfo();
    const bool mip = mip_;
    const double cutoff = cutoff_;
    Solution nothing_better{.outcome = Outcome::infeasible, .bound = cutoff};
    Solution solution;
    switch (highs_.getModelStatus()) {
      case HighsModelStatus::kOptimal:
        // With a cutoff it may call a worse point optimal; then only its own bound, up to the cutoff, is known.
        if (mip && info.objective_function_value >= cutoff && info.mip_dual_bound >= cutoff) return nothing_better;
        solution.outcome = Outcome::solved;
        solution.bound = mip ? std::min(info.mip_dual_bound, cutoff) : info.objective_function_value;
        break;
      case HighsModelStatus::kInfeasible:
        return mip ? nothing_better : Solution{.outcome = Outcome::infeasible, .bound = infinity};
      case HighsModelStatus::kObjectiveBound:
        return mip || info.objective_function_value >= cutoff ? nothing_better : Solution{};
      case HighsModelStatus::kUnbounded:
      case HighsModelStatus::kUnboundedOrInfeasible:
        return {.outcome = Outcome::unbounded};
      case HighsModelStatus::kTimeLimit:
      case HighsModelStatus::kInterrupt:
        solution.outcome = Outcome::stopped;
        // Before the first node the reported bound is a placeholder.
        if (mip && info.valid && info.mip_node_count >= 0) solution.bound = std::min(info.mip_dual_bound, cutoff);
        if (!mip || info.primal_solution_status != kSolutionStatusFeasible) return solution;
        break;
      default:
        return {};
    }
    solution.objective = info.objective_function_value;
    solution.values = highs_.getSolution().col_value;
    if (!mip) {
      solution.duals = highs_.getSolution().row_dual;
      solution.basis = pack(highs_.getBasis());
    }
    return solution;
  }

  ::Highs highs_;
  bool mip_ = false;
  double cutoff_ = infinity;
  std::mutex guard_;
  Solution so_far_;
};

// A thread costs little beside such a solve. In a smaller one HiGHS asks often enough whether to stop.
bool may_go_silent(const Program& program, const Request& request) {
  constexpr std::size_t many_entries = 20'000;
  std::size_t entries = 0;
  for (const Relation& row : program.rows) entries += row.body.terms.size();
  return entries > many_entries || request.heuristics;
}

class HighsBackend final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    if (!session_->load(program, request, settings)) return {};
    if (!settings.keep_going || !may_go_silent(program, request)) {
      // With more threads, HiGHS may ask from any of them.
      session_->run(1, settings.keep_going);
      return session_->answer();
    }
    const auto stop = std::make_shared<std::atomic<bool>>(false);
    const auto work = [session = session_, stop, threads = settings.threads] {
      session->run(threads, [stop] { return !*stop; });
      ::Highs::resetGlobalScheduler(true);
    };
    if (run_watched(work, settings.keep_going, [&] { *stop = true; })) return session_->answer();
    return std::exchange(session_, std::make_shared<Session>())->so_far();
  }

 private:
  std::shared_ptr<Session> session_ = std::make_shared<Session>();
};

}  // namespace

std::shared_ptr<Backend> make_highs() { return std::make_shared<HighsBackend>(); }

}  // namespace seawall

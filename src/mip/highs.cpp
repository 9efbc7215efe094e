// The only file that includes HiGHS.
#include <Highs.h>

#include <array>
#include <atomic>
#include <chrono>
#include <mutex>
#include <new>
#include <system_error>
#include <utility>

#include "mip/backend.hpp"
#include "mip/memory.hpp"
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
  // The MIP solver ignores objective_bound.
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
  for (const HighsBasisStatus status : basis.col_status) packed.columns.push_back(static_cast<std::uint8_t>(status));
  for (const HighsBasisStatus status : basis.row_status) packed.rows.push_back(static_cast<std::uint8_t>(status));
  return packed;
}

HighsBasis unpack(const Basis& packed, const Program& program) {
  HighsBasis basis;
  for (const std::uint8_t status : packed.columns) basis.col_status.push_back(static_cast<HighsBasisStatus>(status));
  for (const std::uint8_t status : packed.rows) basis.row_status.push_back(static_cast<HighsBasisStatus>(status));
  basis.col_status.resize(program.columns.size(), HighsBasisStatus::kNonbasic);
  basis.row_status.resize(program.rows.size(), HighsBasisStatus::kBasic);
  return basis;
}

// A thread's first use of HiGHS's scheduler registers a destructor, and glibc aborts if there is no memory for that.
void prepare_scheduler() {
  thread_local bool is_prepared = false;
  if (is_prepared) return;
  constexpr std::size_t room = 4096;
  ::operator delete(::operator new(room));
  ::Highs::resetGlobalScheduler(true);
  is_prepared = true;
}

// One HiGHS, and what it has found so far in case it must be left behind.
class Session {
 public:
  explicit Session(SolverOptions options = {}) : options_(std::move(options)) {}

  bool load(const Program& program, const Request& request, const Settings& settings) {
    mip_ = program.integers() > 0;
    cutoff_ = request.cutoff;
    most_iterations_ = settings.iterations;
    needs_point_ = request.needs_point;
    patience_ = cutoff_ == infinity ? 1000 + 2 * static_cast<double>(program.rows.size()) : infinity;
    so_far_ = {.outcome = Outcome::stopped};
    highs_.clearModel();
    highs_.zeroAllClocks();
    configure(request, settings);
    if (highs_.passModel(translate(program, cutoff_)) == HighsStatus::kError) return false;
    if (!mip_ && request.basis != nullptr && !request.basis->columns.empty()) {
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
      const auto iterations = static_cast<double>(state->mip_total_lp_iterations);
      const bool may_stop = !needs_point_ || so_far_.objective < cutoff_ || iterations > most_iterations_ + patience_;
      const bool spent = kind == kCallbackMipInterrupt && may_stop && iterations > most_iterations_;
      const UncaughtAllocations in_our_own_code(false);
      // The flag stays set from one solve to the next, so it is assigned at every call.
      input->user_interrupt = spent || so_far_.bound >= cutoff_ || (keep_going && !keep_going());
    });
    for (const auto callback :
         {kCallbackSimplexInterrupt, kCallbackIpmInterrupt, kCallbackMipInterrupt, kCallbackMipImprovingSolution}) {
      highs_.startCallback(callback);
    }
    optimize();
  }

  [[nodiscard]] bool has_shape_of(const Program& program) const {
    return std::cmp_equal(highs_.getNumCol(), program.columns.size()) &&
           std::cmp_equal(highs_.getNumRow(), program.rows.size());
  }
  [[nodiscard]] Basis basis() const { return pack(highs_.getBasis()); }

  /// To an LP with the matrix of the one that is loaded.
  void change(const Program& program, double seconds) {
    const HighsLp& lp = highs_.getLp();
    for (HighsInt k = 0; k < lp.num_row_; ++k) {
      const double side = -program.rows[k].body.constant;
      const double upper = program.rows[k].equation ? side : infinity;
      if (lp.row_lower_[k] != side || lp.row_upper_[k] != upper) highs_.changeRowBounds(k, side, upper);
    }
    std::vector<double> costs(program.columns.size());
    for (const Term& term : program.objective.terms) costs[term.column] = term.coefficient;
    for (HighsInt k = 0; k < lp.num_col_; ++k) {
      const auto [lower, upper, integer] = program.columns[k];
      if (lp.col_lower_[k] != lower || lp.col_upper_[k] != upper) highs_.changeColBounds(k, lower, upper);
    }
    // After a change of costs the last basis is still feasible, and after one of sides it is still dual feasible.
    const bool new_costs = costs != lp.col_cost_;
    if (new_costs) highs_.changeColsCost(0, lp.num_col_ - 1, costs.data());
    highs_.setOptionValue("simplex_strategy", new_costs ? kSimplexStrategyPrimal : kSimplexStrategyDual);
    highs_.changeObjectiveOffset(program.objective.constant);
    highs_.setOptionValue("time_limit", highs_.getRunTime() + seconds);
  }

  /// Scaling and unscaling would take longer than the few steps of a warm solve, and the forms come scaled.
  void expect_reruns() { highs_.setOptionValue("simplex_scale_strategy", 0); }

  [[nodiscard]] Solution so_far() {
    const std::scoped_lock lock(guard_);
    return so_far_;
  }

  [[nodiscard]] Solution answer() const {
    Solution solution = report();
    solution.iterations = highs_.getInfo().simplex_iteration_count;
    return solution;
  }

 private:
  // HiGHS would catch std::bad_alloc in the LP of a node, and may then prune that node.
  void optimize() {
    prepare_scheduler();
    try {
      const UncaughtAllocations in_highs(true);
      highs_.run();
      if (highs_.getModelStatus() != HighsModelStatus::kMemoryLimit) return;
    } catch (const FailedAllocation&) {
      // Tasks of the solve may be left in it.
      ::Highs::resetGlobalScheduler(true);
    }
    throw std::bad_alloc();
  }

  void configure(const Request& request, const Settings& settings) {
    highs_.setOptionValue("output_flag", false);
    highs_.setOptionValue("time_limit", settings.seconds);
    highs_.setOptionValue("presolve", settings.presolve ? "choose" : "off");
    highs_.setOptionValue("solver", request.interior && !mip_ ? "ipm" : "choose");
    // On a badly scaled LP it can go on for ever; the next attempt uses the simplex method.
    highs_.setOptionValue("ipm_iteration_limit", 300);
    const double most = mip_ || request.interior || request.needs_point ? infinity : settings.iterations;
    highs_.setOptionValue("simplex_iteration_limit", static_cast<HighsInt>(std::min<double>(most, kHighsIInf)));
    highs_.setOptionValue("run_crossover", request.interior ? "choose" : "on");
    highs_.setOptionValue("primal_feasibility_tolerance", settings.tolerance);
    highs_.setOptionValue("dual_feasibility_tolerance", settings.tolerance);
    highs_.setOptionValue("mip_feasibility_tolerance", settings.tolerance);
    // Conflict analysis weakens each reason by this much. That cuts off solutions unless it is below ten times the
    // tolerance times every coefficient of an integer, and the default suits a tolerance of 1e-6. This is the least.
    highs_.setOptionValue("small_matrix_value", mip_ ? 1e-12 : 1e-9);
    highs_.setOptionValue("mip_abs_gap", request.absolute_gap);
    highs_.setOptionValue("mip_rel_gap", request.relative_gap);
    highs_.setOptionValue("objective_bound", mip_ ? infinity : request.cutoff);
    for (const char* heuristic : {"mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins",
                                  "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost"}) {
      highs_.setOptionValue(heuristic, request.heuristics);
    }
    highs_.setOptionValue("mip_find_analytic_centre", request.heuristics);
    // Each costs more than it saves on programs that hold copies of a recourse, or its dual.
    highs_.setOptionValue("mip_allow_restart", request.untuned);
    highs_.setOptionValue("mip_allow_cut_separation_at_nodes", request.untuned);
    const int reliable = request.strong_branching ? 2 : 0;
    highs_.setOptionValue("mip_pscost_minreliable", request.untuned ? 8 : reliable);
    for (const auto& [name, value] : options_) highs_.setOptionValue(name, value);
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
      case HighsModelStatus::kIterationLimit:
        return {.outcome = most_iterations_ < infinity ? Outcome::stopped : Outcome::failed};
      case HighsModelStatus::kTimeLimit:
      case HighsModelStatus::kInterrupt:
        if (mip && so_far_.bound >= cutoff) return nothing_better;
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
  SolverOptions options_;
  bool mip_ = false;
  double cutoff_ = infinity;
  double most_iterations_ = infinity;
  bool needs_point_ = false;
  /// The iterations beyond the budget that a first point may take.
  double patience_ = infinity;
  std::mutex guard_;
  Solution so_far_;
};

// A thread costs little beside such a solve. In a smaller one HiGHS asks often enough whether to stop.
bool may_go_silent(const Program& program, const Request& request) {
  constexpr std::size_t many_entries = 20'000;
  return program.size() > many_entries || request.heuristics;
}

Solution run_here(Session& session, const Settings& settings) {
  // With more threads, HiGHS may ask from any of them.
  session.run(1, settings.keep_going);
  return session.answer();
}

// The pointer is reset if the session must be left behind.
Solution run_under_watchdog(std::shared_ptr<Session>& session, const Settings& settings, int threads) {
  if (!settings.keep_going) return run_here(*session, settings);
  const auto stop = std::make_shared<std::atomic<bool>>(false);
  // An allocation that fails on a worker of HiGHS's own ends the process.
  const auto work = [session, stop, workers = is_memory_capped() ? 1 : threads] {
    session->run(workers, [stop] { return !*stop; });
    ::Highs::resetGlobalScheduler(true);
  };
  try {
    if (run_watched(work, settings.keep_going, [&] { *stop = true; })) return session->answer();
  } catch (const std::system_error&) {
    return run_here(*session, settings);
  }
  return std::exchange(session, nullptr)->so_far();
}

class HighsKeeper final : public Backend {
 public:
  [[nodiscard]] bool may_grow() const override { return true; }

  Solution solve(const Program& program, const Request& /*request*/, const Settings& settings) override {
    const auto start = std::chrono::steady_clock::now();
    std::shared_ptr<Session> session = std::move(session_);
    const bool is_first = !session;
    if (is_first) session = std::make_shared<Session>();
    if (is_first || !session->has_shape_of(program)) {
      const Basis basis = session->basis();
      if (!session->load(program, {.basis = &basis}, {.presolve = false})) return {};
      session->expect_reruns();
    }
    session->change(program, settings.seconds);
    const bool is_watched = is_slow_ || (is_first && may_go_silent(program, {}));
    Solution solution = is_watched ? run_under_watchdog(session, settings, 1) : run_here(*session, settings);
    constexpr std::chrono::milliseconds long_solve(500);
    is_slow_ = is_slow_ || std::chrono::steady_clock::now() - start > long_solve;
    session_ = std::move(session);
    return solution;
  }

 private:
  /// Made at the first solve, which never comes where the tableau serves, and after one that throws.
  std::shared_ptr<Session> session_;
  /// Then a factorisation may be long too. Otherwise a thread would cost more than a warm solve.
  bool is_slow_ = false;
};

// Any other sets a tolerance, a limit, a gap or a file, or is varied for a second opinion.
bool only_steers_search(std::string_view name) {
  constexpr std::array starts{"random_seed",
                              "mip_heuristic_",
                              "mip_allow_",
                              "mip_pscost_minreliable",
                              "mip_detect_symmetry",
                              "mip_lp_age_limit",
                              "mip_pool_",
                              "mip_root_presolve_only",
                              "mip_min_cliquetable",
                              "mip_lifting_for_probing",
                              "simplex_dual_edge_weight_strategy",
                              "simplex_primal_edge_weight_strategy",
                              "simplex_scale_strategy",
                              "simplex_price_strategy",
                              "simplex_update_limit"};
  return std::ranges::any_of(starts, [&](const char* start) { return name.starts_with(start); });
}

void check_option(const std::string& name, const std::string& value) {
  ::Highs highs;
  highs.setOptionValue("output_flag", false);
  if (HighsOptionType type{}; highs.getOptionType(name, type) != HighsStatus::kOk) {
    throw InputError("HiGHS has no option " + name + "; check its spelling");
  }
  if (!only_steers_search(name)) {
    throw InputError("the solver option " + name +
                     " is refused, since Seawall sets it or it could break a bound; options that only steer the "
                     "search are taken, such as random_seed, mip_heuristic_effort and mip_allow_restart");
  }
  if (highs.setOptionValue(name, value) != HighsStatus::kOk) {
    throw InputError("HiGHS does not take the value " + value + " for " + name + "; its manual has the range");
  }
}

class HighsBackend final : public Backend {
 public:
  explicit HighsBackend(SolverOptions options = {}) : options_(std::move(options)) {}

  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    std::shared_ptr<Session> session = session_ ? std::move(session_) : std::make_shared<Session>(options_);
    if (!session->load(program, request, settings)) return {};
    Solution solution = may_go_silent(program, request)
                            ? run_under_watchdog(session, settings, twins_ > 0 ? 1 : settings.threads)
                            : run_here(*session, settings);
    session_ = std::move(session);
    return solution;
  }

  std::shared_ptr<Backend> keeper() override { return std::make_shared<HighsKeeper>(); }

  // With the same seed, it would take the same steps.
  std::shared_ptr<Backend> twin() override {
    SolverOptions options = options_;
    options.try_emplace("random_seed", std::to_string(++twins_));
    return std::make_shared<HighsBackend>(std::move(options));
  }

  std::shared_ptr<Backend> with_options(const SolverOptions& options) override {
    for (const auto& [name, value] : options) check_option(name, value);
    return std::make_shared<HighsBackend>(options);
  }

 private:
  /// A worker of HiGHS's own would only compete with them for a core.
  int twins_ = 0;
  SolverOptions options_;
  /// A solve that throws may leave it broken, and so does not put it back.
  std::shared_ptr<Session> session_;
};

}  // namespace

std::shared_ptr<Backend> make_highs() { return std::make_shared<HighsBackend>(); }

}  // namespace seawall

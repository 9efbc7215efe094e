// The only file that includes HiGHS.
#include <Highs.h>

#include "mip/backend.hpp"

namespace seawall {
namespace {

HighsLp translate(const Program& program) {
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

// HiGHS fixes the number of threads for each calling thread, until it is told to forget.
void use_threads(int threads) {
  thread_local int current = 0;
  if (current != 0 && current != threads) ::Highs::resetGlobalScheduler(true);
  current = threads;
}

class HighsBackend final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    const bool mip = program.integers() > 0;
    highs_.clearModel();
    highs_.zeroAllClocks();
    configure(program, request, settings);
    if (highs_.passModel(translate(program)) == HighsStatus::kError) return {};
    if (!mip && request.basis != nullptr && request.basis->size() > program.columns.size()) {
      highs_.setBasis(unpack(*request.basis, program));
    }
    highs_.run();
    Solution solution = report(mip, request);
    solution.effort = highs_.getInfo().simplex_iteration_count;
    return solution;
  }

 private:
  void configure(const Program& program, const Request& request, const Settings& settings) {
    use_threads(settings.threads);
    const bool mip = program.integers() > 0;
    highs_.setOptionValue("output_flag", false);
    highs_.setOptionValue("threads", settings.threads);
    highs_.setOptionValue("time_limit", settings.seconds);
    highs_.setOptionValue("presolve", settings.presolve ? "choose" : "off");
    highs_.setOptionValue("solver", request.interior && !mip ? "ipm" : "choose");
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
    // The flag stays set from one solve to the next, so it is assigned at every call.
    highs_.setCallback([&settings](int, const std::string&, const HighsCallbackOutput*, HighsCallbackInput* input,
                                   void*) { input->user_interrupt = settings.keep_going && !settings.keep_going(); });
    for (const auto callback : {kCallbackSimplexInterrupt, kCallbackIpmInterrupt, kCallbackMipInterrupt}) {
      highs_.startCallback(callback);
    }
  }

  [[nodiscard]] Solution report(bool mip, const Request& request) const {
    const HighsInfo& info = highs_.getInfo();
    const double cutoff = request.cutoff;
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
};

}  // namespace

std::unique_ptr<Backend> make_highs() { return std::make_unique<HighsBackend>(); }

}  // namespace seawall

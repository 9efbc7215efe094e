#include "tasks/multistage.hpp"

#include <fmt/format.h>

#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "mip/polling.hpp"
#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "multistage/multistage_loop.hpp"
#include "search/separation.hpp"
#include "tasks/moving_set.hpp"
#include "tasks/retries.hpp"
#include "tasks/scenarios.hpp"
#include "tasks/simulation.hpp"
#include "tasks/transformed.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class PolicySolve {
 public:
  PolicySolve(const ModelData& model, const Options& options, Engine engine)
      : model_(&model), context_(model, options, engine.parameters, engine.statistics), engine_(std::move(engine)) {
    engine_.statistics = solver_.statistics;
    context_.resume(std::exchange(engine_.relay, {}));
  }

  Result result() {
    Result solved = with_audit(
        context_, Stage::first_stage, [&] { return status(); }, [&](Result& found) { return simulate(found); });
    if (engine_.payer != nullptr) engine_.payer->charge(solver_.effort());
    return solved;
  }

 private:
  Status status() {
    context_.enter(Phase::preparation);
    Form form = standard_form(*model_);
    remove_fixed(form);
    if (set_depends_on_decision(form)) return branch_on_set(context_, engine_);
    form.care = board_.care();
    // Over a ball the rule comes from the model itself, which has no slacks.
    if (!form.balls.empty()) form.care.cancelling.clear();
    form.may_spare_bounds = true;
    Prepared prepared = prepare(std::move(form), *model_, solver_);
    board_.disclose(prepared.dropped);
    const UncertaintySet set(prepared.form);
    if (!prepared.feasible || Separation(set, Point(prepared.form.box.size()), solver_).member().empty()) {
      board_.note("the set is empty, or no scenario in it has a response");
      return Status::infeasible;
    }
    const MultistageForm stages(std::move(prepared.form), *model_);
    board_.use_units(stages.form);
    draw_scenarios(stages);
    const auto solve_static = [&](const ModelData& rule, double budget) { return best_rule(rule, budget); };
    const Status found = solve_in_periods(stages, context_, solve_static);
    if (found == Status::unbounded) {
      board_.result.first_stage = board_.result.worst_case = board_.result.recourse = {};
      board_.result.policy.reset();
      board_.note("some policy improves the objective without end, in every scenario");
    }
    return found;
  }

  Result best_rule(const ModelData& rule, double budget) {
    Options options = context_.child();
    options.gap /= 2;
    try {
      return solve(rule, options,
                   {.parameters = engine_.parameters,
                    .statistics = engine_.statistics,
                    .explains = false,
                    .relay = {.enough = {.effort = std::max(budget, engine_.parameters.curved.step)}},
                    .payer = &solver_});
    } catch (const SolverError& error) {
      board_.note(std::string("no affine rule was found over the ellipsoid, since ") + error.what());
      return {};
    }
  }

  void draw_scenarios(const MultistageForm& stages) {
    Paths paths(stages, solver_);
    drawn_.clear();
    for (std::size_t count = 0; count < tuning::multistage::audited_paths; ++count) {
      if (const Point path = paths.farthest(paths.random_direction()); !path.empty())
        drawn_.push_back(board_.units().values_at(path, Stage::uncertain));
    }
  }

  // Runs the policy as a user would. The response to its worst case is the one that the result shows.
  std::optional<Audit::Fault> simulate(Result& found) const {
    if (!found.policy) return std::nullopt;
    std::vector<Values> scenarios = drawn_;
    const std::vector<Cut> paths = board_.checkpoint().master_state.cuts;
    for (std::size_t k = 0; k < std::min(paths.size(), tuning::multistage::audited_paths); ++k) {
      Values& scenario = scenarios.emplace_back();
      for (const auto& [name, value] : found.worst_case)
        scenario.set(name, paths[k].point[model_->column_by_name.at(name)]);
    }
    scenarios.push_back(found.worst_case);
    // The solve's own solver may be out of time.
    Solver solver(context_.options.backend ? context_.options.backend : make_highs());
    const Polling polling(solver);
    Simulation simulation(*model_, *found.policy, solver);
    Values response;
    for (const Values& scenario : scenarios) {
      if (std::optional<Audit::Fault> fault = simulation.fault_in(scenario, response)) return fault;
    }
    found.recourse = std::move(response);
    return std::nullopt;
  }

  const ModelData* model_;
  Context context_;
  Board& board_ = context_.board;
  Solver& solver_ = context_.solver;
  Engine engine_;
  /// Random vertices of the set.
  std::vector<Values> drawn_;
};

std::string algorithm_of(const ModelData& model, const std::optional<Policy>& policy) {
  if (!is_multistage(model)) return "affine rule";
  if (!policy) return "multistage";
  if (policy->is_affine()) return "multistage affine rule";
  return policy->cost_to_go.empty() ? "multistage scenario tree" : "robust dual dynamic programming";
}

}  // namespace

bool needs_policy(const ModelData& model, const Options& options) {
  check_periods(model);
  return is_multistage(model) || options.method == Method::affine;
}

void check_fit_for_policy(const ModelData& model) {
  const char* const subject = is_multistage(model) ? "a model with periods" : "the affine method";
  for (const auto& [left, right, coefficient] : model.objective.body.products) {
    if ((model.stage(left) == Stage::uncertain) != (model.stage(right) == Stage::uncertain)) continue;
    model.refuse(model.objective.line,
                 fmt::format("the objective holds the product {} * {}, and {} takes only products with one uncertain "
                             "factor; replace it by linear pieces",
                             model.name(left), model.name(right), subject));
  }
  for (const ModelRow& row : model.rows) {
    if (is_conic(model, row)) {
      model.refuse(row.line, fmt::format("row {} is quadratic, which {} does not take; replace it by linear rows",
                                         row.name, subject));
    }
    if (!is_ball(model, row) || is_fixed_ball(model, row)) continue;
    model.refuse(row.line, fmt::format("row {} is an ellipsoid that depends on the decision, which {} does not take; "
                                       "take the decision out of it, or use linear rows",
                                       row.name, subject));
  }
}

std::optional<Transform> with_deviations_seen(const ModelData& model) {
  return DefinedValues(model).reveal_deviations() ? substitute_deviations(model) : std::nullopt;
}

Result solve_for_policy(const ModelData& model, const Options& options, const Engine& engine) {
  if (options.method == Method::textbook) demand_two_stages(model, "the textbook method", "use the exact method");
  check_fit_for_policy(model);
  Steps steps(options);
  const std::optional<Transform> transform = with_deviations_seen(model);
  Result result = PolicySolve(transform ? transform->variant : model, options, engine).result();
  if (transform) bring_back(*transform, model, steps, result);
  if (result.policy) result.policy->fingerprint = fingerprint_by_names(model);
  result.algorithm = algorithm_of(model, result.policy);
  if (!options.initial.empty() || !options.mappings.empty() || !options.split.empty())
    result.notes.emplace_back("the search for a policy has no use for an initial decision, a mapping or a split");
  return result;
}

Result evaluate_by_policy(const ModelData& model, const Values& decision, const Options& options,
                          const Engine& engine) {
  Result result = admission(model, decision, options);
  if (result.status != Status::infeasible) {
    ModelData held = model;
    for (const auto& [name, value] : result.first_stage) {
      const int column = model.column_by_name.at(name);
      held.set_domain(column, held_at(model.variables[column], value));
    }
    // They have been judged, with the leeway that suits a given decision.
    std::erase_if(held.rows, [&](const ModelRow& row) { return is_planners(row) && !is_of_scenario(model, row); });
    Options own = options;
    own.checkpoint.clear();
    result = solve_for_policy(held, own, engine);
    if (result.policy) result.policy->fingerprint = fingerprint_by_names(model);
  }
  result.algorithm = fmt::format("{}, {}", name_of(Question::worst_case), algorithm_of(model, result.policy));
  return result;
}

Policy affine_policy_of(const Model& model, const Result& result, Options options) {
  if (result.policy && result.policy->is_affine()) return *result.policy;
  if (!result.objective || result.first_stage.size() + result.worst_case.size() == 0)
    throw InputError("the result has no proven decision, and so no rule");
  options = step_options(std::move(options));
  options.method = Method::affine;
  const Result affine = model.evaluate(result.first_stage, options);
  const double loss = (ModelData::of(model).maximizes ? -1 : 1) * (affine.objective.value_or(0) - *result.objective);
  if (affine.policy && loss <= options.gap * std::max(1.0, std::abs(*result.objective))) return *affine.policy;
  throw InputError(fmt::format(
      "no affine rule was found that earns this guarantee{}; solve with the method affine to get the best one",
      affine.objective ? fmt::format(", and the best for this decision guarantees {:.10g}", *affine.objective) : ""));
}

}  // namespace seawall

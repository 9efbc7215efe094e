#include "tasks/simulation.hpp"

#include <fmt/format.h>

#include "engine/context.hpp"
#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "tasks/given.hpp"
#include "tasks/membership.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/scenarios.hpp"

namespace seawall {
namespace {

ModelData planner_of(const ModelData& model) {
  const auto role_of = [](const Variable& variable) {
    const Stage stage = variable.stage();
    return Role{.stage = stage, .domain = stage == Stage::uncertain ? free_domain : variable.domain()};
  };
  return recast(model, role_of, is_planners);
}

}  // namespace

Simulation::Simulation(const ModelData& model, const Policy& policy, Solver& solver)
    : model_(&model),
      policy_(&policy),
      defined_(model),
      reveals_deviations_(defined_.reveal_deviations()),
      timed_(model),
      planner_(planner_of(model)),
      decision_(model.variables.size()) {
  read_stage(model, policy.first_stage, Stage::first_stage, decision_);
  if (reveals_deviations_) timed_.periods = defined_.periods_with_deviations();
  periods_ = periods_of(timed_);
  run_ = PolicyRun::of(timed_, policy, solver);
  std::set<int> needed = run_->causes;
  for (const std::string& name : observed_names(model)) needed.insert(model.column_by_name.at(name));
  needed_.assign(needed.begin(), needed.end());
  std::ranges::stable_sort(needed_, {}, [&](int column) { return periods_[column]; });
}

Values Simulation::with_deviations(Values history) const {
  if (reveals_deviations_) defined_.add_deviations(history);
  return history;
}

std::optional<int> Simulation::first_missing(const Values& history) const {
  const auto is_given = [&](int column) { return history.contains(model_->name(column)); };
  const auto missing = std::ranges::find_if_not(needed_, is_given);
  if (missing == needed_.end()) return std::nullopt;
  const auto is_beyond = [&](int column) { return periods_[column] >= periods_[*missing] && is_given(column); };
  if (const auto other = std::ranges::find_if(needed_, is_beyond); other != needed_.end()) {
    throw InputError(
        fmt::format("the history has a value for {} but none for {}, which is of period {}; give all "
                    "values up to some period, and none after it",
                    model_->name(*other), model_->name(*missing), periods_[*missing]));
  }
  return *missing;
}

void Simulation::demand_all(const std::vector<std::string>& names) const {
  Values given;
  for (const std::string& name : names) given.set(name, 0);
  given = with_deviations(std::move(given));
  for (const int column : needed_) {
    if (given.contains(model_->name(column))) continue;
    throw InputError(
        fmt::format("the scenarios have no column {}, which the policy looks at; give it one", model_->name(column)));
  }
}

Result Simulation::run(const Values& history) {
  const Values known = with_deviations(own_values(*model_, history, Stage::uncertain));
  const std::optional<int> missing = first_missing(known);
  Result result{.status = Status::optimal,
                .algorithm = std::string(name_of(Question::best_response)) + by_policy,
                .first_stage = own_values(*model_, policy_->first_stage, Stage::first_stage),
                .worst_case = known};
  std::set<int> periods(periods_.begin(), periods_.end());
  periods.erase(periods.lower_bound(missing ? periods_[*missing] : never_seen), periods.end());
  Point point = decision_;
  int reached = -1;
  for (const int period : periods) {
    for (const int column : needed_) {
      if (periods_[column] == period) point[column] = known.at(model_->name(column));
    }
    if (!run_->respond(period, point)) {
      result.status = Status::infeasible;
      result.notes.push_back(fmt::format("the policy has no response in period {}", period));
      break;
    }
    reached = period;
  }
  for (int column = 0; const Variable& variable : model_->variables) {
    if (variable.stage() == Stage::recourse && periods_[column] <= reached)
      result.recourse.set(variable.name(), point[column]);
    ++column;
  }
  // The audit passes over a row that lacks a value, and finds a fault only beside an objective.
  result.objective = model_->maximizes ? -infinity : infinity;
  const Audit found = audit(planner_, result, Stage::recourse);
  result.violation = found.violation;
  if (found.fault && result.status == Status::optimal) {
    result.status = Status::infeasible;
    result.notes.push_back("with the policy's responses, " + found.fault->words);
  }
  result.objective.reset();
  if (result.status == Status::optimal && !missing) {
    result.objective = model_->objective.body.at(point_from(*model_, {&result.first_stage, &known, &result.recourse}));
    result.worst_found = result.objective;
  }
  return result;
}

std::optional<Audit::Fault> Simulation::fault_in(const Values& scenario, Values& response) {
  Result result = run(scenario);
  response = result.recourse;
  if (result.status != Status::optimal)
    return Audit::Fault{.words = "in a scenario of the set, " + result.notes.front()};
  result.objective = policy_->guarantee;
  return audit(planner_, result, Stage::recourse).fault;
}

Result Model::simulate(const Policy& policy, const Values& history, const Options& options) const {
  return unless_out_of_memory([&] {
    check_scenario(*data_, history);
    Steps steps(options);
    // A run is short, and half of one is of no use.
    Context context(*data_, {.threads = 1, .backend = options.backend, .solver_options = options.solver_options});
    Result admitted = admission(*data_, policy.first_stage, context.options);
    if (admitted.status == Status::infeasible) return admitted;
    Result result = Simulation(*data_, policy, context.solver).run(history);
    result.notes.insert(result.notes.begin(), data_->warnings.begin(), data_->warnings.end());
    const ScenarioTable table = as_table(own_values(*data_, history, Stage::uncertain));
    try {
      if (!table.names.empty() &&
          !Membership(*data_, result.first_stage, table, context.solver, steps).contains(table.rows.front()))
        result.notes.emplace_back(outside_the_set);
    } catch (const Stopped&) {
      result.notes.emplace_back("there was no time to see whether the scenario lies in the set");
    }
    result.seconds = steps.seconds();
    return result;
  });
}

Result respond_by_best_policy(const Model& model, const Values& decision, const Values& history,
                              const Options& options) {
  check_scenario(ModelData::of(model), history);
  Steps steps(options);
  Result best = model.evaluate(decision, steps.main_step());
  if (!best.policy) return best;
  Result result = model.simulate(*best.policy, history, steps.closing_step());
  result.notes.push_back(fmt::format(
      "the decision came with no policy, so one was found for it, which guarantees {:.10g}", best.policy->guarantee));
  result.seconds = steps.seconds();
  return result;
}

}  // namespace seawall

// The plan that is best for a nominal scenario, beside the robust plan.
#include <fmt/format.h>

#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "model/periods.hpp"
#include "model/results.hpp"
#include "model/worst_expectation.hpp"
#include "seawall/error.hpp"
#include "tasks/given.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/scenarios.hpp"
#include "tasks/steps.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

bool is_settled(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
}

Values nominal_values(const ModelData& model, const Values& given) {
  check_scenario(model, given);
  const Values scenario = with_nominal_values(model, given);
  for (const std::string& name : observed_names(model)) {
    if (scenario.contains(name)) continue;
    throw InputError(
        fmt::format("the scenario has no value for {}; give one for each uncertain variable that the "
                    "recourse or the objective holds",
                    name));
  }
  Values values;
  for (const Variable& variable : model.variables) {
    const std::string& name = variable.name();
    if (variable.stage() == Stage::uncertain && scenario.contains(name)) values.set(name, scenario.at(name));
  }
  return values;
}

// False if the scenario lacked nothing.
bool complete_by_means(const ModelData& model, const ScenarioTable& table, Values& scenario) {
  const NameSet needed = observed_name_set(model);
  const std::size_t given = scenario.size();
  for (std::size_t place = 0; place < table.names.size(); ++place) {
    const std::string& name = table.names[place];
    if (scenario.contains(name) || !needed.contains(name)) continue;
    double sum = 0;
    for (const std::vector<double>& row : table.rows) sum += row[place];
    const double mean = sum / static_cast<double>(table.rows.size());
    scenario.set(name, model.variables[model.column_by_name.at(name)].domain().integer ? std::round(mean) : mean);
  }
  return scenario.size() > given;
}

// For an expectation, what is not given takes its mean.
Values with_known_means(const Model& model, Values scenario) {
  const WorstExpectation* expectation = WorstExpectation::of(model);
  const ModelData& data = ModelData::of(model);
  for (const auto& [name, mean] : expectation != nullptr ? own_values(data, expectation->mean()) : Values()) {
    if (!scenario.contains(name))
      scenario.set(name, data.variables[data.column_by_name.at(name)].domain().integer ? std::round(mean) : mean);
  }
  return scenario;
}

// As in `respond`, the scenario takes the place of the set. So it limits no decision, even where the set moves.
Model nominal_model(const ModelData& model, const Values& scenario) {
  const auto role_of = [&](const Variable& variable) {
    if (variable.stage() != Stage::uncertain) return Role{.stage = variable.stage(), .domain = variable.domain()};
    const double value = scenario.contains(variable.name()) ? scenario.at(variable.name()) : 0;
    return Role{.stage = Stage::uncertain, .domain = held_at(variable, value)};
  };
  return Model(recast(model, role_of, is_planners));
}

Result tried_on(const Model& model, const Plan& plan, const ScenarioTable& table, const Options& options) {
  return plan.policy ? model.simulate_each(*plan.policy, table, options)
                     : model.respond_to_each(plan.first_stage, table, options);
}

class Comparison {
 public:
  Comparison(const Model& model, const Values& scenario, const Options& options)
      : model_(&model),
        scenario_(nominal_values(ModelData::of(model), with_known_means(model, scenario))),
        steps_(options) {}

  // The robust solve is by far the longest step, so it comes late and gets all the time that the others leave.
  Result result() {
    steps_.describe("finding the nominal plan");
    const Result nominal = nominal_model(ModelData::of(*model_), scenario_).solve(steps_.side_step(1.0 / 4));
    Plan nominal_plan = plan_of(nominal);
    nominal_plan.nominal_cost = nominal.objective;
    std::optional<Result> worst;
    if (nominal.objective) worst = worst_case_of(nominal_plan, 1.0 / 3);

    result_ = even_if_out_of_memory([&] { return model_->solve(steps_.main_step()); });
    result_.status = steps_.true_reason(result_.status);
    Plan robust_plan = plan_of(result_);
    robust_plan.worst_cost = result_.objective;
    robust_plan.policy = result_.policy;
    if (result_.objective) {
      robust_plan.worst_case = result_.worst_case;
      robust_plan.worst_found = result_.worst_found;
    }
    const bool has_memory = result_.status != Status::out_of_memory;
    if (result_.objective && has_memory) add_nominal_cost(robust_plan);

    if (has_memory && worst && worst->status == Status::time_limit && steps_.may_go_on()) {
      const Result again = worst_case_of(nominal_plan, 1);
      if (is_settled(again.status) || (again.objective && !worst->objective)) worst = again;
    }
    take_remarks(nominal, "in the nominal problem, ");
    if (worst) add_worst_cost(nominal_plan, *worst);
    // Its own optimum has seen the whole scenario.
    if (nominal_plan.policy && has_memory && is_multistage(ModelData::of(*model_)))
      nominal_plan.nominal_cost = in_nominal_scenario(nominal_plan).scenarios.front().objective;
    return finish(nominal_plan, robust_plan);
  }

 private:
  [[nodiscard]] Plan plan_of(const Result& solved) const {
    return {.status = steps_.true_reason(solved.status),
            .first_stage = solved.objective ? solved.first_stage : Values{}};
  }

  Result worst_case_of(const Plan& plan, double share) {
    steps_.describe("proving the nominal plan's worst case");
    return model_->evaluate(plan.first_stage, steps_.side_step(share));
  }

  Result in_nominal_scenario(const Plan& plan) {
    return tried_on(*model_, plan, as_table(scenario_), steps_.closing_step());
  }

  void add_nominal_cost(Plan& plan) {
    const Result response = in_nominal_scenario(plan);
    const ScenarioResult& row = response.scenarios.front();
    plan.nominal_cost = row.objective;
    if (row.in_set == false) result_.notes.emplace_back("the nominal scenario lies outside the robust plan's set");
    take_step(plan, response, "for the robust plan in the nominal scenario, ");
  }

  void add_worst_cost(Plan& plan, const Result& worst) {
    plan.worst_cost = worst.objective;
    plan.worst_found = worst.worst_found;
    plan.policy = worst.policy;
    plan.defeated = worst.status == Status::infeasible;
    plan.worst_case = worst.worst_case;
    take_step(plan, worst, "for the nominal plan, ");
  }

  void take_step(Plan& plan, const Result& step, const std::string& subject) {
    if (plan.status == Status::optimal && !is_settled(step.status)) plan.status = steps_.true_reason(step.status);
    take_remarks(step, subject);
  }

  // Every step repeats the warnings about the model.
  void take_remarks(const Result& step, const std::string& subject) {
    for (const auto list : {&Result::notes, &Result::assumptions}) {
      for (const std::string& remark : step.*list) {
        if (std::ranges::count(result_.*list, remark) == 0) (result_.*list).push_back(subject + remark);
      }
    }
  }

  Result finish(const Plan& nominal, const Plan& robust) {
    const auto excess = [&](std::optional<double> first, std::optional<double> second) -> std::optional<double> {
      if (!first || !second) return std::nullopt;
      return ModelData::of(*model_).maximizes ? *second - *first : *first - *second;
    };
    result_.price_of_robustness = excess(robust.nominal_cost, nominal.nominal_cost);
    result_.value_of_robustness = excess(nominal.worst_cost, robust.worst_cost);
    for (const Status status : {robust.status, nominal.status}) {
      if (result_.status == Status::optimal && !is_settled(status)) result_.status = status;
    }
    if (is_multistage(ModelData::of(*model_))) {
      result_.notes.emplace_back(
          "the nominal plan is the nominal problem's first-stage decision, with the best policy for that");
    }
    result_.nominal_plan = nominal;
    result_.robust_plan = robust;
    result_.nominal_scenario = scenario_;
    result_.seconds = std::max(result_.seconds, steps_.seconds());
    return result_;
  }

  const Model* model_;
  Values scenario_;
  Steps steps_;
  Result result_;
};

}  // namespace

Result Model::compare(const Values& nominal_scenario, const Options& options) const {
  check_periods(*data_);
  if (!options.prove) throw InputError("a comparison rests on the worst cases of both plans, so it needs their proofs");
  return unless_out_of_memory([&] { return Comparison(*this, nominal_scenario, options).result(); });
}

Result Model::compare_scenarios(const Values& nominal_scenario, const ScenarioTable& table,
                                const Options& options) const {
  check_table(*data_, table);
  Values nominal = with_nominal_values(*data_, with_known_means(*this, nominal_scenario));
  const bool has_means = complete_by_means(*data_, table, nominal);
  Steps steps(options);
  Result result = compare(nominal, steps.main_step(tuning::comparison::share_of_plans));
  if (has_means) result.notes.emplace_back("where no nominal value was given, it is the mean of the table");
  for (const auto& [plan, share] : {std::pair(&result.robust_plan.value(), 0.5), {&result.nominal_plan.value(), 1}}) {
    if ((!plan->nominal_cost && !plan->worst_cost) || (!plan->policy && is_multistage(*data_))) continue;
    Options step = steps.side_step(share);
    step.keep = options.keep;
    steps.describe("trying the plans on the table");
    Result rows = tried_on(*this, *plan, table, step);
    if (result.status == Status::optimal && !is_settled(rows.status)) result.status = steps.true_reason(rows.status);
    add_new(result.notes, rows.notes);
    add_new(result.assumptions, rows.assumptions);
    plan->scenarios = std::move(rows.scenarios);
    plan->summary = std::move(rows.summary);
  }
  result.seconds = std::max(result.seconds, steps.seconds());
  return result;
}

}  // namespace seawall

// How a given decision does in each row of a table of scenarios.
#include "tasks/scenarios.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/context.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"
#include "tasks/membership.hpp"
#include "tasks/multistage.hpp"
#include "tasks/out_of_memory.hpp"
#include "tasks/simulation.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

std::string row_name(const ScenarioTable& table, std::size_t k) {
  const bool has_label = !table.labels.empty() && !table.labels[k].empty();
  return fmt::format("row {}{} of the scenarios", k + 1, has_label ? " (" + table.labels[k] + ")" : "");
}

Values row_of(const ScenarioTable& table, std::size_t k) {
  Values scenario;
  for (std::size_t place = 0; const std::string& name : table.names) scenario.set(name, table.rows[k][place++]);
  return scenario;
}

// What is recorded for each row.
class Kept {
 public:
  Kept(const ModelData& model, const ScenarioTable& table, const Options& options) : model_(&model) {
    const NameSet given(table.names.begin(), table.names.end());
    for (const auto& [name, expression] : options.keep) {
      bodies_.emplace_back(name, model.columns_of(expression)).second.differentiate([&](int column, const Linear&) {
        if (model.stage(column) != Stage::uncertain || given.contains(model.name(column))) return;
        throw InputError(model.name(column) + " is to be kept, but the scenarios lack it; give it a column");
      });
    }
  }

  [[nodiscard]] Values of(const Result& response) const {
    Values values;
    if (bodies_.empty() || !response.objective) return values;
    const Point point = point_from(*model_, {&response.first_stage, &response.worst_case, &response.recourse});
    for (const auto& [name, body] : bodies_) values.set(name, body.at(point));
    return values;
  }

 private:
  const ModelData* model_;
  std::vector<std::pair<std::string, Bilinear>> bodies_;
};

// Fills in the rows of the result, from the first on. Throws Stopped.
void answer_rows(const ModelData& model, const Policy* policy, const ScenarioTable& table, const Kept& kept,
                 Solver& solver, Steps& steps, Result& result) {
  std::optional<Responder> best;
  std::optional<Simulation> simulation;
  if (policy == nullptr) best.emplace(without_set(model, table.names), result.first_stage, table, solver, steps);
  if (policy != nullptr) simulation.emplace(model, *policy, solver).demand_all(table.names);
  Membership set(model, result.first_stage, table, solver, steps);
  std::size_t failures = 0;
  // One row with wild numbers must not cost all the others.
  const auto give_up_on = [&](std::size_t k, const std::exception& error) {
    result.status = Status::stalled;
    if (++failures == 1) result.notes.push_back(fmt::format("{} has no answer: {}", row_name(table, k), error.what()));
    return failures == table.rows.size();
  };
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    steps.describe(fmt::format("scenario {} of {}", k + 1, table.rows.size()));
    if (!steps.may_go_on()) throw Stopped();
    ScenarioResult& row = result.scenarios[k];
    try {
      const Result response = best ? best->respond(table.rows[k]) : simulation.value().run(row_of(table, k));
      row.in_set = set.contains(table.rows[k]);
      row.status = response.status;
      row.objective = response.objective;
      row.kept = kept.of(response);
      add_new(result.assumptions, response.assumptions);
      if (response.status == Status::stalled) result.status = Status::stalled;
    } catch (const InputError& error) {
      if (give_up_on(k, error)) throw;
    } catch (const SolverError& error) {
      if (give_up_on(k, error)) throw;
    }
  }
}

// The best ones, unless there is a policy.
Result responses(const ModelData& model, const Values& decision, const Policy* policy, const ScenarioTable& table,
                 Steps& steps) {
  check_table(model, table);
  const Kept kept(model, table, steps.main_step());
  Context context(model, steps.side_step());
  Solver& solver = context.solver;
  const Result admitted = admission(model, decision, context.options);
  Result result{.status = admitted.status == Status::infeasible ? Status::infeasible : Status::optimal,
                .algorithm = std::string(name_of(Question::best_responses)) + (policy == nullptr ? "" : by_policy),
                .notes = admitted.notes,
                .first_stage = admitted.first_stage};
  result.scenarios.resize(table.rows.size());
  try {
    if (result.status == Status::optimal) answer_rows(model, policy, table, kept, solver, steps, result);
  } catch (const Stopped&) {
    result.status = steps.stop_reason();
  } catch (const std::bad_alloc&) {
    result.status = Status::out_of_memory;
  }
  for (std::size_t k = 0; ScenarioResult& row : result.scenarios) {
    if (!row.in_set) row.status = result.status;
    if (!table.labels.empty()) row.label = table.labels[k++];
  }
  result.summary = summarize(result.scenarios, model.maximizes);
  result.seconds = steps.seconds();
  return result;
}

// The rows, beside the guarantee of the policy that is best for the decision. Each gets its share of the time.
Result responses_of_best_policy(const Model& model, const Values& decision, const ScenarioTable& table, Steps& steps) {
  check_table(ModelData::of(model), table);
  Result result = model.evaluate(decision, steps.main_step(tuning::multistage::share_of_policy));
  if (!result.policy) {
    for (std::size_t k = 0; k < table.rows.size(); ++k)
      result.scenarios.push_back({.label = table.labels.empty() ? "" : table.labels[k], .status = Status::stalled});
    result.summary = summarize(result.scenarios, ModelData::of(model).maximizes);
    result.notes.emplace_back("no policy was found for this decision, so there is none to try on the scenarios");
    return result;
  }
  Result rows = responses(ModelData::of(model), result.first_stage, &*result.policy, table, steps);
  result.status = steps.true_reason(rows.status == Status::optimal ? result.status : rows.status);
  add_new(result.notes, rows.notes);
  std::tie(result.scenarios, result.summary) = std::tie(rows.scenarios, rows.summary);
  result.seconds = steps.seconds();
  return result;
}

}  // namespace

Result admission(const ModelData& model, const Values& decision, const Options& options) {
  const auto role_of = [](const Variable& variable) {
    return variable.stage() == Stage::first_stage ? Role{.stage = Stage::first_stage, .domain = variable.domain()}
                                                  : Role{.stage = Stage::recourse, .domain = held_at(variable, 0)};
  };
  ModelData first =
      recast(model, role_of, [&](const ModelRow& row) { return is_planners(row) && !is_of_scenario(model, row); });
  first.objective.body = {};
  first.warnings = model.warnings;
  return Model(std::move(first)).respond(decision, {}, {.backend = options.backend});
}

void check_table(const ModelData& model, const ScenarioTable& table) {
  NameSet seen;
  for (const std::string& name : table.names) {
    const auto column = model.column_by_name.find(name);
    if (column == model.column_by_name.end() || model.stage(column->second) != Stage::uncertain) {
      throw InputError(fmt::format("the scenarios name {}, which is no uncertain variable; check the spelling", name));
    }
    if (!seen.insert(name).second) throw InputError(fmt::format("the scenarios name {} twice; keep one column", name));
  }
  for (const std::string& name : observed_names(model)) {
    if (seen.contains(name)) continue;
    throw InputError(
        fmt::format("the scenarios have no column {}; give one for each uncertain variable that the "
                    "recourse or the objective holds",
                    name));
  }
  if (table.rows.empty()) throw InputError("the table of scenarios has no rows; give at least one");
  if (!table.labels.empty() && table.labels.size() != table.rows.size()) {
    throw InputError("the scenarios have more or fewer labels than rows; give one for each row, or none");
  }
  const auto is_usable = [](double value) { return std::abs(value) < as_good_as_infinite; };
  for (std::size_t k = 0; k < table.rows.size(); ++k) {
    if (table.rows[k].size() == table.names.size() && std::ranges::all_of(table.rows[k], is_usable)) continue;
    throw InputError(row_name(table, k) + " lacks a finite value for some column; give one, or leave the row out");
  }
}

void hold_guarantee_against_rows(const ModelData& model, Result& result) {
  if (!result.objective) return;
  // A row counts as in the set to within a tolerance.
  const double leeway = Options().gap * std::max(1.0, std::abs(*result.objective));
  const auto belies = [&](const ScenarioResult& row) {
    const double excess = (model.maximizes ? -1 : 1) * (row.objective.value_or(*result.objective) - *result.objective);
    return row.in_set == true && (row.status == Status::infeasible || excess > leeway);
  };
  const auto row = std::ranges::find_if(result.scenarios, belies);
  if (row == result.scenarios.end()) return;
  result.objective.reset();
  add_new(result.notes, {fmt::format("row {} lies in the set and belies the policy's guarantee, so that is not shown; "
                                     "solve the model again",
                                     row - result.scenarios.begin() + 1)});
}

ScenarioTable as_table(const Values& scenario) {
  ScenarioTable table;
  table.rows.resize(1);
  for (const auto& [name, value] : scenario) {
    table.names.push_back(name);
    table.rows.front().push_back(value);
  }
  return table;
}

Result respond_to_part(const ModelData& model, const Values& decision, const Values& scenario, const Options& options) {
  const ScenarioTable table = as_table(own_values(model, scenario, Stage::uncertain));
  // With these among them, the response complains of any that is missing.
  std::vector<std::string> given = observed_names(model);
  given.insert(given.end(), table.names.begin(), table.names.end());
  ModelData part = without_set(model, given);
  part.warnings = model.warnings;
  Steps steps(options);
  Result result = Model(std::move(part)).respond(decision, scenario, steps.main_step());
  result.recourse = own_values(model, result.recourse, Stage::recourse);
  const auto says_so = [](const std::string& note) { return note.starts_with(outside_the_set); };
  if (std::ranges::any_of(result.notes, says_so)) return result;
  try {
    Context context(model, steps.side_step());
    if (!Membership(model, result.first_stage, table, context.solver, steps).contains(table.rows.front()))
      result.notes.emplace_back(outside_the_set);
  } catch (const Stopped&) {
    result.notes.emplace_back("there was no time to see whether the scenario lies in the set");
  }
  return result;
}

Result Model::respond_to_each(const Values& decision, const ScenarioTable& table, const Options& options) const {
  Steps steps(options);
  return unless_out_of_memory([&] {
    return needs_policy(*data_, options) ? responses_of_best_policy(*this, decision, table, steps)
                                         : responses(*data_, decision, nullptr, table, steps);
  });
}

Result Model::simulate_each(const Policy& policy, const ScenarioTable& table, const Options& options) const {
  Steps steps(options);
  return unless_out_of_memory([&] {
    Result result = responses(*data_, policy.first_stage, &policy, table, steps);
    if (policy.fingerprint == fingerprint_by_names(*data_)) {
      result.objective = policy.guarantee;
      hold_guarantee_against_rows(*data_, result);
    } else {
      result.notes.emplace_back("the policy was found for another model, so its guarantee does not carry over");
    }
    return result;
  });
}

// The rows come first, since a proof may take all the time that there is.
Result Model::evaluate_scenarios(const Values& decision, const ScenarioTable& table, const Options& options) const {
  if (needs_policy(*data_, options)) return respond_to_each(decision, table, options);
  Steps steps(options);
  Result rows = unless_out_of_memory([&] { return responses(*data_, decision, nullptr, table, steps); });
  if (!options.prove) return rows;
  if (rows.status != Status::optimal && rows.status != Status::stalled) return rows;
  Result result;
  try {
    result = even_if_out_of_memory([&] { return evaluate(decision, steps.main_step()); });
  } catch (const InputError& error) {
    rows.notes.push_back(std::string("no worst case can be proven: ") + error.what());
    return rows;
  }
  result.status = result.status == Status::optimal ? rows.status : steps.true_reason(result.status);
  add_new(result.notes, rows.notes);
  add_new(result.assumptions, rows.assumptions);
  result.scenarios = std::move(rows.scenarios);
  result.summary = std::move(rows.summary);
  result.seconds = steps.seconds();
  return unless_out_of_memory([&] { return std::move(result); });
}

}  // namespace seawall

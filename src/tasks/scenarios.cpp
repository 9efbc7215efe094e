// How a given decision does in each row of a table of scenarios.
#include <fmt/format.h>

#include <utility>

#include "engine/context.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"
#include "tasks/membership.hpp"
#include "tasks/out_of_memory.hpp"

namespace seawall {
namespace {

std::string row_name(const ScenarioTable& table, std::size_t k) {
  const bool has_label = !table.labels.empty() && !table.labels[k].empty();
  return fmt::format("row {}{} of the scenarios", k + 1, has_label ? " (" + table.labels[k] + ")" : "");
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

// The model without its set. The variables that the table leaves out belong to the set alone, and so drop out.
ModelData recourse_model(const ModelData& model, const ScenarioTable& table) {
  const NameSet given(table.names.begin(), table.names.end());
  const auto role_of = [&](const Variable& variable) {
    const bool is_missing = variable.stage() == Stage::uncertain && !given.contains(variable.name());
    return is_missing ? Role{.stage = Stage::recourse, .domain = held_at(variable, 0)}
                      : Role{.stage = variable.stage(), .domain = variable.domain()};
  };
  return recast(model, role_of, is_planners);
}

// What `respond` says of the decision against the first stage's own rows, which is the same in every scenario.
Result admission(const ModelData& model, const Values& decision, const Options& options) {
  const auto role_of = [](const Variable& variable) {
    return variable.stage() == Stage::first_stage ? Role{.stage = Stage::first_stage, .domain = variable.domain()}
                                                  : Role{.stage = Stage::recourse, .domain = held_at(variable, 0)};
  };
  ModelData first = recast(model, role_of, [&](const ModelRow& row) {
    return is_planners(row) && !model.holds(row, Stage::uncertain) && !model.holds(row, Stage::recourse);
  });
  first.objective.body = {};
  first.warnings = model.warnings;
  return Model(std::move(first)).respond(decision, {}, {.backend = options.backend});
}

// Fills in the rows of the result, from the first on. Throws Stopped.
void answer_rows(const ModelData& model, const ScenarioTable& table, Solver& solver, Steps& steps, Result& result) {
  Responder responder(recourse_model(model, table), result.first_stage, table, solver, steps);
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
      const Result response = responder.respond(table.rows[k]);
      row.in_set = set.contains(table.rows[k]);
      row.status = response.status;
      row.objective = response.objective;
      add_new(result.assumptions, response.assumptions);
      if (response.status == Status::stalled) result.status = Status::stalled;
    } catch (const InputError& error) {
      if (give_up_on(k, error)) throw;
    } catch (const SolverError& error) {
      if (give_up_on(k, error)) throw;
    }
  }
}

Result responses(const ModelData& model, const Values& decision, const ScenarioTable& table, Steps& steps) {
  check_table(model, table);
  Context context(model, steps.side_step());
  Solver& solver = context.solver;
  const Result admitted = admission(model, decision, context.options);
  Result result{.status = admitted.status == Status::infeasible ? Status::infeasible : Status::optimal,
                .algorithm = name_of(Question::best_responses),
                .notes = admitted.notes,
                .first_stage = admitted.first_stage};
  result.scenarios.resize(table.rows.size());
  try {
    if (result.status == Status::optimal) answer_rows(model, table, solver, steps, result);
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

}  // namespace

Result Model::respond_to_each(const Values& decision, const ScenarioTable& table, const Options& options) const {
  Steps steps(options);
  return unless_out_of_memory([&] { return responses(*data_, decision, table, steps); });
}

// The rows come first, since a proof may take all the time that there is.
Result Model::evaluate_scenarios(const Values& decision, const ScenarioTable& table, const Options& options) const {
  Steps steps(options);
  Result rows = unless_out_of_memory([&] { return responses(*data_, decision, table, steps); });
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

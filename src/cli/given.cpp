#include "cli/given.hpp"

#include "io/encoding.hpp"
#include "io/scenario_file.hpp"
#include "io/text.hpp"
#include "io/values_file.hpp"
#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "model/patterns.hpp"

namespace seawall::cli {

Given::Given(const Arguments& arguments, const Model& model) : arguments_(&arguments), model_(&model) {
  if (arguments.rest.empty()) return;
  if (arguments.scenario.empty() && arguments.scenarios.empty())
    throw InputError("--rest completes a scenario; give --scenario or --scenarios too");
  if (arguments.rest == "nominal") {
    rest_ = with_nominal_values(ModelData::of(model), {});
    if (rest_.empty()) throw InputError("the model has no nominal values; give --rest a number");
    return;
  }
  const std::optional<double> value = to_number(arguments.rest);
  if (!value) throw InputError("--rest is " + arguments.rest + "; give a number, or the word nominal");
  for (const std::string& name : observed_names(ModelData::of(model))) rest_.set(name, *value);
}

Values Given::decision(const std::string& path) { return read_values(path, *model_, Stage::first_stage, notes); }

Values Given::scenario(bool is_nominal) {
  if (arguments_->scenario.empty()) return {};
  const Values rest = is_nominal ? with_nominal_values(ModelData::of(*model_), rest_) : rest_;
  return read_scenario(arguments_->scenario, *model_, rest, notes);
}

Values Given::history() {
  if (!rest_.empty()) return scenario();
  return read_partial_scenario(arguments_->scenario, *model_, observed_names(ModelData::of(*model_)), notes);
}

std::pair<Values, std::optional<Policy>> Given::decision_and_policy(const std::string& path) {
  const ModelData& model = ModelData::of(*model_);
  const std::string text = text_of_values(path);
  const Values decision = values_in(text, path, model, Stage::first_stage, notes);
  const std::optional<Policy> found = policy_in_result(text, path, model);
  if (!found || std::ranges::equal(found->first_stage, own_values(model, decision))) return {decision, found};
  notes.emplace_back("the file's policy belongs to another decision, and is passed over");
  return {decision, std::nullopt};
}

ScenarioTable Given::table() {
  return scenarios_in(read_text(arguments_->scenarios), arguments_->scenarios, ModelData::of(*model_), notes, rest_);
}

std::vector<std::pair<std::string, Expression>> Given::kept() const {
  if (arguments_->keep.empty()) return {};
  std::vector<std::pair<std::string, Expression>> found;
  const std::vector<Variable>& variables = model_->variables();
  const NameIndex names(variables, std::mem_fn(&Variable::name));
  for (const std::string& patterns : arguments_->keep) {
    for (const std::string_view pattern : names.patterns_in(patterns)) {
      const std::vector<std::size_t> columns = names.matching(pattern);
      if (columns.empty())
        throw InputError("--keep " + std::string(pattern) + " " + names.complaint(pattern, "variable"));
      for (const std::size_t column : columns) found.emplace_back(variables[column].name(), variables[column]);
    }
  }
  return found;
}

}  // namespace seawall::cli

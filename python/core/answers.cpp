// The tasks that end in a result, which Python gets as the text of a result file, and the ways to show one.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/tuple.h>

#include <span>
#include <sstream>

#include "bindings.hpp"
#include "cli/display.hpp"
#include "engine/policy_json.hpp"
#include "io/encoding.hpp"
#include "io/result_file.hpp"
#include "io/scenario_file.hpp"
#include "model/results.hpp"
#include "report/page.hpp"
#include "report/reasons.hpp"
#include "tasks/explanation.hpp"
#include "tasks/scenarios.hpp"

namespace seawall::python {
namespace {

std::string answer(const Model& model, const Options& options, const std::optional<Pairs>& decision,
                   const std::optional<Pairs>& scenario, const Names& notes) {
  const auto task = [&] {
    if (!decision) return scenario ? model.compare(values_from(*scenario), options) : model.solve(options);
    return scenario ? model.respond(values_from(*decision), values_from(*scenario), options)
                    : model.evaluate(values_from(*decision), options);
  };
  return text_of(task(), model, notes);
}

std::string answer_rows(const Model& model, const Options& options, const Pairs& decision, const Names& names,
                        const Numbers& values, const Names& labels, bool with_guarantee, const Names& notes,
                        const std::string& policy) {
  const WithoutGil unlocked;
  const ScenarioTable table = table_from(names, values, labels);
  if (!policy.empty())
    return text_of(model.simulate_each(policy_from_text(policy, ModelData::of(model)), table, options), model, notes);
  return text_of(with_guarantee ? model.evaluate_scenarios(values_from(decision), table, options)
                                : model.respond_to_each(values_from(decision), table, options),
                 model, notes);
}

nb::tuple read_rows(const Model& model, const std::filesystem::path& path, const Pairs& rest) {
  Names notes;
  const ScenarioTable table =
      scenarios_in(read_text(path), path.string(), ModelData::of(model), notes, values_from(rest));
  std::vector<double> values;
  for (const std::vector<double>& row : table.rows) values.insert(values.end(), row.begin(), row.end());
  return nb::make_tuple(table.names, to_numpy(std::move(values)), table.labels, notes);
}

// A label, a status, an objective, whether the scenario is in the set, and what is kept.
using ScenarioRow = std::tuple<std::string, std::string, std::optional<double>, std::optional<bool>, Pairs>;

// The rows come apart from the text, which is slow to write and to read. The reader passes over the statistics.
std::string with_rows(const Model& model, const std::string& json, const Pairs& statistics,
                      const std::vector<ScenarioRow>& rows) {
  Result result = result_from_json(json, model);
  result.statistics = values_from(statistics);
  for (const auto& [label, status, objective, in_set, kept] : rows) {
    result.scenarios.push_back({.label = label,
                                .status = status_named(status),
                                .objective = objective,
                                .in_set = in_set,
                                .kept = values_from(kept)});
  }
  result.summary = summarize(result.scenarios, ModelData::of(model).maximizes);
  if (is_by_policy(result)) hold_guarantee_against_rows(ModelData::of(model), result);
  return to_json(result);
}

std::string explained(const Model& model, const std::string& json, const Options& options, const Pairs& nominal,
                      const std::vector<std::pair<std::string, Names>>& joint) {
  std::vector<Deviation> deviations;
  for (const auto& [name, variables] : joint) deviations.push_back({.name = name, .variables = variables});
  Result result = result_from_json(json, model);
  Steps steps(options);
  add_explanation(model, values_from(nominal), deviations, steps, result);
  return to_json(result);
}

std::string page_of(const Model& model, const std::string& json, const Names& hidden,
                    const std::map<std::string, std::pair<double, double>>& ranges, const std::string& title,
                    const std::string& unit) {
  report::Derived derived{.hidden = NameSet(hidden.begin(), hidden.end())};
  for (const auto& [name, ends] : ranges) derived.ranges[name] = {.lower = ends.first, .upper = ends.second};
  return report::page(model, result_from_json(json, model), {.title = title, .unit = unit}, derived);
}

std::string summary_of(const Model& model, const std::string& json, const Names& hidden) {
  std::ostringstream text;
  cli::print_summary(text, report::without_deviations(ModelData::of(model), result_from_json(json, model),
                                                      NameSet(hidden.begin(), hidden.end())));
  return text.str();
}

}  // namespace

ScenarioTable table_from(const Names& names, const Numbers& values, const Names& labels) {
  ScenarioTable table{.names = names, .labels = labels};
  const std::span all(values.data(), values.size());
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const std::span row = all.subspan(k * names.size(), names.size());
    table.rows.emplace_back(row.begin(), row.end());
  }
  return table;
}

std::string text_of(Result result, const Model& model, const Names& notes) {
  result.notes.insert(result.notes.begin(), notes.begin(), notes.end());
  const std::string hint = result.status == Status::infeasible ? hint_on_misplaced_rows(model) : "";
  if (!hint.empty()) result.notes.push_back(hint);
  return to_json(result);
}

void bind_answers(nb::class_<Model>& model_class) {
  model_class
      .def("answer", &answer, nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg(), nb::call_guard<WithoutGil>())
      .def("answer_rows", &answer_rows)
      .def("read_rows", &read_rows)
      .def("report", &page_of)
      .def("with_rows", &with_rows)
      .def("explained", &explained, nb::call_guard<WithoutGil>())
      .def("demand_explainable", [](const Model& model) { demand_explainable(ModelData::of(model)); })
      .def("summary", &summary_of);
}

}  // namespace seawall::python

// The tasks that end in a result, which Python gets as the text of a result file, and the ways to show one.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/tuple.h>

#include <span>
#include <sstream>

#include "bindings.hpp"
#include "cli/display.hpp"
#include "io/encoding.hpp"
#include "io/result_file.hpp"
#include "io/scenario_file.hpp"
#include "report/page.hpp"
#include "seawall/files.hpp"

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
                        const Numbers& values, const Names& labels, bool with_guarantee, const Names& notes) {
  const WithoutGil unlocked;
  const ScenarioTable table = table_from(names, values, labels);
  return text_of(with_guarantee ? model.evaluate_scenarios(values_from(decision), table, options)
                                : model.respond_to_each(values_from(decision), table, options),
                 model, notes);
}

nb::tuple read_rows(const Model& model, const std::filesystem::path& path) {
  Names notes;
  const ScenarioTable table = scenarios_in(read_text(path), path.string(), ModelData::of(model), notes);
  std::vector<double> values;
  for (const std::vector<double>& row : table.rows) values.insert(values.end(), row.begin(), row.end());
  return nb::make_tuple(table.names, to_numpy(std::move(values)), table.labels, notes);
}

// A label, a status, an objective and whether the scenario is in the set.
using ScenarioRow = std::tuple<std::string, std::string, std::optional<double>, std::optional<bool>>;

// The rows come apart from the text, which is slow to write and to read. The reader passes over the statistics.
std::string with_rows(const Model& model, const std::string& json, const Pairs& statistics,
                      const std::vector<ScenarioRow>& rows) {
  Result result = result_from_json(json, model);
  result.statistics = values_from(statistics);
  for (const auto& [label, status, objective, in_set] : rows) {
    result.scenarios.push_back(
        {.label = label, .status = status_named(status), .objective = objective, .in_set = in_set});
  }
  result.summary = summarize(result.scenarios, ModelData::of(model).maximizes);
  return to_json(result);
}

std::string page_of(const Model& model, const std::string& json,
                    const std::map<std::string, std::pair<double, double>>& derived) {
  report::Ranges ranges;
  for (const auto& [name, ends] : derived) ranges[name] = {.lower = ends.first, .upper = ends.second};
  return report::page(model, result_from_json(json, model), ranges);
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
      .def("summary", [](const Model& model, const std::string& json) {
        std::ostringstream text;
        cli::print_summary(text, result_from_json(json, model));
        return text.str();
      });
}

}  // namespace seawall::python

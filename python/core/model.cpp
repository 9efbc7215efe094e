#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>

#include <sstream>
#include <utility>

#include "bindings.hpp"
#include "cli/display.hpp"
#include "cli/names.hpp"
#include "engine/checkpoint.hpp"
#include "io/model_file.hpp"
#include "io/values_file.hpp"
#include "model/model_parts.hpp"
#include "model/nominal.hpp"
#include "model/patterns.hpp"
#include "model/worst_expectation.hpp"

namespace seawall::python {
namespace {

// What can fail is checked first, so that a mistake leaves the model as it was.
void add_variables(Model& model, const Names& names, int stage, const Numbers& lower, const Numbers& upper,
                   bool integer) {
  ModelData& data = ModelData::of(model);
  const std::size_t before = data.variables.size();
  try {
    for (std::size_t k = 0; k < names.size(); ++k) {
      data.add_variable(names[k], static_cast<Stage>(stage),
                        {.lower = lower(k), .upper = upper(k), .integer = integer});
    }
  } catch (const InputError&) {
    for (; data.variables.size() > before; data.variables.pop_back())
      data.column_by_name.erase(data.variables.back().name());
    data.variable_lines.resize(before);
    throw;
  }
}

// Leaves out the terms with a column that the model does not have, which are offsets, and says whether there were any.
bool add_rows(Model& model, const Cells& cells, const Places& places, double lower, double upper, bool in_set,
              const Names& names) {
  ModelData& data = ModelData::of(model);
  const std::size_t before = data.rows.size();
  const auto is_offset = [&](int column) { return std::cmp_greater_equal(column, data.variables.size()); };
  std::size_t left_out = 0;
  try {
    for (std::size_t k = 0; k < places.size(); ++k) {
      Bilinear body = cells.at(places, k);
      left_out += std::erase_if(body.linear.terms, [&](const Term& term) { return is_offset(term.column); });
      left_out += std::erase_if(body.products,
                                [&](const Product& term) { return is_offset(term.left) || is_offset(term.right); });
      data.add_row({.name = names.empty() ? "" : names.at(k),
                    .body = std::move(body),
                    .lower = lower,
                    .upper = upper,
                    .owner = in_set ? Owner::adversary : Owner::planner});
    }
  } catch (const InputError&) {
    data.rows.resize(before);
    throw;
  }
  return left_out > 0;
}

// To the rows from `first` on. The terms hold no constant.
void add_terms(Model& model, std::size_t first, const Cells& cells, const Places& places) {
  for (std::size_t k = 0; k < places.size(); ++k) {
    ModelData::of(model).rows.at(first + k).body.add(cells.at(places, k), 1).compact();
  }
}

// The row and the column of each variable in each row, by rows.
nb::tuple nonzeros(const Model& model) {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> columns;
  for (std::int64_t k = 0; const ModelRow& row : ModelData::of(model).rows) {
    row.body.differentiate([&](int column, const Linear&) { columns.push_back(column); });
    rows.resize(columns.size(), k++);
  }
  return nb::make_tuple(to_numpy(std::move(rows)), to_numpy(std::move(columns)));
}

// From `seawall.options.Options`. The callback gets the news, and the line that the command would print.
Options options_from(const nb::object& given, const nb::object& backend, const nb::handle& callback) {
  const auto lines = std::make_shared<std::ostringstream>();
  const auto progress = [callback, lines, log = cli::ProgressLog(*lines)](const Progress& now) mutable {
    lines->str("");
    log(now);
    const WithGil lock;
    return nb::cast<bool>(call(callback, lines->str(), now.iteration, now.iteration_ended, now.activity, now.bound,
                               now.objective, now.seconds, now.candidate));
  };
  const auto path = [&](const char* name) {
    return nb::cast<std::optional<std::filesystem::path>>(given.attr(name)).value_or("");
  };
  return {.gap = nb::cast<double>(given.attr("gap")),
          .time_limit = nb::cast<std::optional<double>>(given.attr("time_limit")),
          .iteration_limit = nb::cast<std::optional<int>>(given.attr("iteration_limit")),
          .threads = nb::cast<int>(given.attr("threads")),
          .method = cli::named(cli::methods(), nb::cast<std::string>(given.attr("method")), "method"),
          .start = cli::named(cli::starts(), nb::cast<std::string>(given.attr("start")), "start"),
          .big_m = nb::cast<double>(given.attr("big_m")),
          .progress = progress,
          .checkpoint = path("checkpoint"),
          .subproblems = path("subproblems"),
          .backend = backend_of(backend),
          .prove = nb::cast<bool>(given.attr("prove")),
          .without = nb::cast<Names>(given.attr("without")),
          .certify = nb::cast<bool>(given.attr("certify"))};
}

Expression expression_of(const Model& model, const Bilinear& body) {
  const std::vector<Variable>& variables = model.variables();
  Expression sum = body.linear.constant;
  for (const auto& [column, value] : body.linear.terms) sum += value * variables.at(column);
  for (const auto& [left, right, value] : body.products) sum += value * variables.at(left) * variables.at(right);
  return sum;
}

void add_mapping(Options& options, const Model& model, const Cells& cells, const Places& places) {
  Mapping& mapping = options.mappings.emplace_back();
  for (std::size_t k = 0; k < places.size(); ++k) mapping.push_back(expression_of(model, cells.at(places, k)) == 0);
}

void keep(Options& options, const Model& model, const Names& names, const Cells& cells, const Places& places) {
  for (std::size_t k = 0; k < places.size(); ++k)
    options.keep.emplace_back(names.at(k), expression_of(model, cells.at(places, k)));
}

// A scenario may leave out the `optional` names.
std::pair<Pairs, Names> read_stage(const Model& model, const std::filesystem::path& path, int stage,
                                   const Names& optional) {
  Names notes;
  const Values values = static_cast<Stage>(stage) == Stage::uncertain
                            ? read_partial_scenario(path, model, optional, notes)
                            : read_values(path, model, static_cast<Stage>(stage), notes);
  return {Pairs(values.begin(), values.end()), std::move(notes)};
}

void bind_nominal_values(nb::class_<Model>& model_class) {
  model_class
      .def("nominal",
           [](const Model& model) {
             const Values values = with_nominal_values(ModelData::of(model), {});
             return Pairs(values.begin(), values.end());
           })
      .def("set_nominal", [](Model& model, int column, double value) { ModelData::of(model).nominal[column] = value; })
      .def("deviations",
           [](const Model& model) {
             const NameSet names = DefinedValues(ModelData::of(model)).deviations();
             return Names(names.begin(), names.end());
           })
      .def("variations", [](const Model& model) { return ModelData::of(model).variations; })
      .def("add_variation",
           [](Model& model, const std::string& words) { ModelData::of(model).variations.push_back(words); });
}

template <class Get>
auto of_variables(const Get& get) {
  return [get](const Model& model) {
    std::vector<decltype(get(model.variables().front()))> all;
    for (const Variable& variable : model.variables()) all.push_back(get(variable));
    return all;
  };
}

}  // namespace

std::string hint_on_misplaced_rows(const Model& model) {
  constexpr int most = 5;
  const ModelData& data = ModelData::of(model);
  std::string names;
  int count = 0;
  for (const ModelRow& row : data.rows) {
    const bool has_say = data.holds(row, Stage::first_stage) || data.holds(row, Stage::recourse);
    if (row.owner != Owner::planner || has_say || !data.holds(row, Stage::uncertain)) continue;
    if (++count <= most) names += (count > 1 ? ", " : "") + row.name;
  }
  if (count == 0) return "";
  if (count > most) names += " and " + std::to_string(count - most) + " more";
  const std::string them = count == 1 ? "it" : "them";
  return (count == 1 ? "row " + names + " holds" : "rows " + names + " hold") +
         " only uncertain variables, so no decision can help to meet " + them +
         " in every scenario; to limit the scenarios instead, give " + them + " to uncertainty() and not to require()";
}

void bind_model(nb::module_& module) {
  nb::class_<Options>(module, "Options")
      .def_rw("split", &Options::split)
      .def_rw("solver_options", &Options::solver_options)
      .def("start_from", [](Options& options, const Pairs& decision) { options.initial = values_from(decision); })
      .def("add_mapping", &add_mapping)
      .def("keep", &keep);
  module.def("options", &options_from, nb::arg(), nb::arg().none(), nb::arg(), nb::keep_alive<0, 3>());

  nb::class_<Model> model_class(module, "Model");
  bind_answers(model_class);
  bind_nominal_values(model_class);
  bind_policies(model_class);
  model_class.def(nb::init<>())
      .def("copy", [](const Model& model) { return model; })
      .def("add_variables", &add_variables)
      .def("add_rows", &add_rows)
      .def("add_terms", &add_terms)
      .def("nonzeros", &nonzeros)
      .def("hint_on_misplaced_rows", &hint_on_misplaced_rows)
      .def("set_objective",
           [](Model& model, const Cells& cells, std::size_t place, bool maximize) {
             ModelData::of(model).set_objective({.name = "objective", .body = cells.bodies.at(place)}, maximize);
           })
      .def("add_to_objective",
           [](Model& model, const Cells& cells, std::size_t place) {
             ModelData::of(model).objective.body.add(cells.bodies.at(place), 1).compact();
           })
      .def("size",
           [](const Model& model) { return std::pair(model.variables().size(), ModelData::of(model).rows.size()); })
      .def("name", [](const Model& model, std::size_t column) { return model.variables().at(column).name(); })
      .def("names", of_variables([](const Variable& variable) { return variable.name(); }))
      .def("stages", of_variables([](const Variable& variable) { return static_cast<int>(variable.stage()); }))
      .def("integers", of_variables([](const Variable& variable) { return variable.domain().integer; }))
      .def("observed_names", [](const Model& model) { return observed_names(ModelData::of(model)); })
      .def("maximizes", [](const Model& model) { return ModelData::of(model).maximizes; })
      .def("column",
           [](const Model& model, const std::string& name) {
             const auto& columns = ModelData::of(model).column_by_name;
             return columns.contains(name) ? std::optional(columns.at(name)) : std::nullopt;
           })
      .def("fingerprint", [](const Model& model) { return fingerprint(robust_form_of(model)); })
      .def("determined", [](Model& model, std::size_t column) { model.determined(model.variables().at(column)); })
      .def(
          "bounds", [](const Model& model, const Options& options) { return bounds_to_json(model.bounds(options)); },
          nb::call_guard<WithoutGil>())
      .def("counterpart", &Model::counterpart)
      .def("extensive", [](const Model& model, const Names& names, const Numbers& values,
                           const Names& labels) { return model.extensive(table_from(names, values, labels)); })
      .def("to_mps", &to_mps)
      .def("write", &seawall::write)
      .def("read_values", &read_stage)
      .def(
          "check", [](const Model& model, const Options& options) { return model.check(options); },
          nb::call_guard<WithoutGil>());

  module.def("write_file",
             [](const std::filesystem::path& path, const std::string& text) { OutputFile(path).write(text); });
  module.def("matches", [](const std::string& pattern, const std::string& name) { return matches(pattern, name); });
  module.def("from_text", [](const std::string& text) { return declare_stages(read_draft(text, ""), {}); });
  module.def(
      "read",
      [](const std::vector<std::filesystem::path>& paths, const std::vector<Names>& patterns) {
        const Declarations declarations = declarations_from(patterns);
        if (paths.size() == 1) return seawall::read(paths.front(), declarations);
        return read_idol({.model = paths.at(0),
                          .set = paths.at(1),
                          .parameters = paths.at(2),
                          .stages = paths.size() > 3 ? paths[3] : ""},
                         declarations);
      },
      nb::call_guard<WithoutGil>());
}

}  // namespace seawall::python

// A model from another tool's matrices, and the numbers of a model that `vary` picks.
#include <nanobind/stl/tuple.h>

#include "bindings.hpp"
#include "cli/names.hpp"
#include "io/draft.hpp"
#include "model/vary.hpp"

namespace seawall::python {
namespace {

// The row, the column of its binary, and the value at which it holds.
using Indicator = std::tuple<std::size_t, int, bool>;

// `given` is a `Matrices`. The cells are its rows, and last its objective.
Model from_matrices(const nb::object& given, const Cells& cells, const std::vector<Names>& patterns,
                    const std::vector<Names>& exact) {
  const auto numbers = [&](const char* name) { return nb::cast<Numbers>(given.attr(name)); };
  Draft draft{.file = "",
              .objective = {.name = "objective", .body = cells.bodies.back()},
              .maximizes = nb::cast<bool>(given.attr("maximizes"))};
  const Numbers lower = numbers("lower");
  const Numbers upper = numbers("upper");
  const auto integer = nb::cast<Array<bool>>(given.attr("integer"));
  for (std::string& name : nb::cast<Names>(given.attr("variables"))) {
    const std::size_t k = draft.variables.size();
    draft.variables.push_back(
        {.name = std::move(name), .domain = {.lower = lower(k), .upper = upper(k), .integer = integer(k)}});
  }
  const Numbers least = numbers("least");
  const Numbers most = numbers("most");
  for (std::string& name : nb::cast<Names>(given.attr("rows"))) {
    const std::size_t k = draft.rows.size();
    draft.rows.push_back({{.name = std::move(name), .body = cells.bodies.at(k), .lower = least(k), .upper = most(k)}});
  }
  for (const auto& [row, column, value] : nb::cast<std::vector<Indicator>>(given.attr("indicators")))
    draft.rows.at(row).condition = {.column = column, .value = value};
  return declare_stages(std::move(draft), declarations_from(patterns), declarations_from(exact));
}

using Picks = std::vector<std::pair<std::string, bool>>;

PickedNumbers pick(const Model& model, std::size_t kind, const Picks& rows, const Picks& columns) {
  const auto converted = [](const Picks& given) {
    std::vector<Pick> picks;
    for (const auto& [text, is_exact] : given) picks.push_back({.text = text, .is_exact = is_exact});
    return picks;
  };
  return {ModelData::of(model), static_cast<NumberKind>(kind), converted(rows), converted(columns)};
}

nb::object values_of(const PickedNumbers& numbers) {
  std::vector<double> values;
  for (const PickedNumbers::Number& number : numbers.all) values.push_back(number.value);
  return to_numpy(std::move(values));
}

void deviate(const PickedNumbers& numbers, Model& model, const std::string& name, int first, double by,
             std::optional<double> budget, std::optional<double> count, const std::string& budget_of,
             const std::string& direction) {
  add_deviations(ModelData::of(model), name, numbers, first,
                 {.by = by,
                  .budget = budget,
                  .count = count,
                  .budget_of = budget_of,
                  .direction = cli::named(cli::directions(), direction, "direction")});
}

}  // namespace

Declarations declarations_from(const std::vector<Names>& patterns) {
  return {.uncertain = patterns.at(0),
          .recourse = patterns.at(1),
          .set = patterns.at(2),
          .robust = patterns.at(3),
          .determined = patterns.at(4),
          .first_stage = patterns.at(5),
          .vary = patterns.at(6),
          .period = patterns.at(7)};
}

void bind_numbers(nb::module_& module) {
  module.def("from_matrices", &from_matrices);
  nb::class_<PickedNumbers>(module, "PickedNumbers")
      .def_static("of", &pick)
      .def("values", &values_of)
      .def("go_by_row", &PickedNumbers::go_by_row)
      .def("labels",
           [](const PickedNumbers& numbers, const Model& model) {
             auto [array, words] = numbers.labels(ModelData::of(model));
             return std::pair(std::move(array), std::move(words));
           })
      .def("in_words",
           [](const PickedNumbers& numbers, const Model& model) { return numbers.in_words(ModelData::of(model)); })
      .def("replace",
           [](const PickedNumbers& numbers, Model& model, int first) { numbers.replace(ModelData::of(model), first); })
      .def("add_deviations", &deviate, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(),
           nb::arg(), nb::arg());
}

}  // namespace seawall::python

// A model taken apart, so that Python can build another from it.
#include "bindings.hpp"
#include "form/propagate.hpp"
#include "model/model_parts.hpp"

namespace seawall::python {
namespace {

// The bodies, names and limits of the planner's rows, and last those of the objective.
nb::tuple planners_rows(const Model& model) {
  const ModelData& data = ModelData::of(model);
  Cells cells;
  Names names;
  std::vector<double> lower;
  std::vector<double> upper;
  const auto add = [&](const ModelRow& row) {
    if (row.condition) data.refuse(row.line, "row " + row.name + " has an indicator; write it with a big-M instead");
    cells.bodies.push_back(row.body);
    names.push_back(row.name);
    lower.push_back(row.lower);
    upper.push_back(row.upper);
  };
  for (const ModelRow& row : data.rows) {
    if (is_planners(row)) add(row);
  }
  add(data.objective);
  return nb::make_tuple(std::move(cells), names, to_numpy(std::move(lower)), to_numpy(std::move(upper)));
}

// Of each variable: the bounds as they were given, or as single rows imply them, and whether it is an integer.
nb::tuple domains(const Model& model, bool implied) {
  const Box box = implied ? implied_box(standard_form(ModelData::of(model))) : Box();
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<bool> integer;
  for (const Variable& variable : model.variables()) {
    const Domain domain = implied ? box.at(lower.size()) : variable.domain();
    lower.push_back(domain.lower);
    upper.push_back(domain.upper);
    integer.push_back(domain.integer);
  }
  return nb::make_tuple(to_numpy(std::move(lower)), to_numpy(std::move(upper)), integer);
}

// The set and the objective. Nothing limits the decision, and the recourse is held at 0.
Model without_planner(const Model& model) {
  const auto role_of = [](const Variable& variable) {
    if (variable.stage() == Stage::first_stage)
      return Role{.stage = Stage::first_stage, .domain = {.lower = -infinity, .upper = infinity}};
    return Role{.stage = variable.stage(),
                .domain = variable.stage() == Stage::recourse ? held_at(variable, 0) : variable.domain()};
  };
  ModelData part = recast(ModelData::of(model), role_of, std::not_fn(is_planners));
  for (ModelRow& row : part.rows) row.owner = Owner::adversary;
  return Model(std::move(part));
}

}  // namespace

void bind_parts(nb::class_<Model>& model_class) {
  model_class.def("planners_rows", &planners_rows)
      .def("domains", &domains)
      .def("without_planner", &without_planner)
      .def("observed_names", [](const Model& model) { return observed_names(ModelData::of(model)); })
      .def("maximizes", [](const Model& model) { return ModelData::of(model).maximizes; });
}

}  // namespace seawall::python

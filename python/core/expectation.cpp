#include "tasks/expectation.hpp"

#include "bindings.hpp"
#include "model/periods.hpp"

namespace seawall::python {

void bind_expectation(nb::module_& module) {
  const auto make = [](const Model& model, const Names& names, const Numbers& values, const Names& labels,
                       const Numbers& nominal, const Cells& cells, std::size_t radius, double norm) {
    demand_two_stages(ModelData::of(model), "an expectation",
                      "solve it for its worst case, and try the policy on the scenarios");
    return Expectation{.model = ModelData::of(model),
                       .scenarios = table_from(names, values, labels),
                       .ambiguity = {.nominal = {nominal.data(), nominal.data() + nominal.size()},
                                     .radius = cells.bodies.at(radius).linear,
                                     .norm = norm}};
  };
  const auto answer = [](const Expectation& expectation, const Model& variant, const Options& options,
                         const std::optional<Pairs>& decision, const Names& notes) {
    const ModelData& data = ModelData::of(variant);
    return text_of(decision ? evaluate_expectation(expectation, data, values_from(*decision), options)
                            : solve_expectation(expectation, data, options),
                   variant, notes);
  };
  nb::class_<Expectation>(module, "Expectation")
      .def_static("of", make)
      .def("static_variant", [](const Expectation& expectation) { return Model(static_variant(expectation)); })
      .def("answer", answer, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::call_guard<WithoutGil>());
}

}  // namespace seawall::python

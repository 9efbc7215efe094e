#include "tasks/expectation.hpp"

#include "bindings.hpp"
#include "model/periods.hpp"
#include "seawall/error.hpp"
#include "tasks/ambiguity.hpp"

namespace seawall::python {
namespace {

// With no radius, the one row of the table is the mean, and the numbers are the deviations. Otherwise they are the
// probabilities. Each of the sums is the value of a ready-made set.
Model expectation_on_support(const Model& model, const Names& names, const Numbers& values, const Names& labels,
                             const Numbers& numbers, std::optional<double> radius, double norm, double tail,
                             const Names& of_sums, const Cells& cells, const Places& places) {
  Ambiguity ambiguity{.wasserstein = radius, .norm = norm, .tail = tail};
  if (radius) {
    ambiguity.samples = table_from(names, values, labels);
    ambiguity.probabilities.assign(numbers.data(), numbers.data() + numbers.size());
  }
  for (std::size_t k = 0; k < names.size() && !radius; ++k) {
    ambiguity.mean.set(names[k], values(k));
    ambiguity.deviation.set(names[k], numbers(k));
  }
  NameMap<Linear> sums;
  for (std::size_t k = 0; k < of_sums.size(); ++k) {
    if (!cells.at(places, k).products.empty())
      throw InputError(of_sums[k] +
                       " depends on the decision, and a support must be fixed; take the decision out of its set");
    sums[of_sums[k]] = cells.at(places, k).linear;
  }
  return expectation_of(model, ambiguity, sums);
}

}  // namespace

void bind_expectation(nb::module_& module) {
  const auto make = [](const Model& model, const Names& names, const Numbers& values, const Names& labels,
                       const Numbers& nominal, const Cells& cells, std::size_t radius, double norm, double tail) {
    demand_two_stages(ModelData::of(model), "an expectation",
                      "solve it for its worst case, and try the policy on the scenarios");
    return Expectation{.model = ModelData::of(model),
                       .scenarios = table_from(names, values, labels),
                       .ambiguity = {.nominal = {nominal.data(), nominal.data() + nominal.size()},
                                     .radius = cells.bodies.at(radius).linear,
                                     .norm = norm,
                                     .tail = tail}};
  };
  const auto answer = [](const Expectation& expectation, const Model& variant, const Options& options,
                         const std::optional<Pairs>& decision, const Names& notes) {
    const ModelData& data = ModelData::of(variant);
    return text_of(decision ? evaluate_expectation(expectation, data, values_from(*decision), options)
                            : solve_expectation(expectation, data, options),
                   variant, notes);
  };
  const auto attach = [](const Expectation& expectation, const Model& model, const Model& variant) {
    return WorstExpectation::attached(model,
                                      over_list(expectation, ModelData::of(variant), expectation.scenarios.labels));
  };
  module.def("expectation_on_support", &expectation_on_support);
  nb::class_<Expectation>(module, "Expectation")
      .def_static("of", make)
      .def("static_variant", [](const Expectation& expectation) { return Model(static_variant(expectation)); })
      .def("attached_to", attach)
      .def("answer", answer, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::call_guard<WithoutGil>());
}

}  // namespace seawall::python

// Periods and policies. Python keeps a policy as the text that a result file has for it.
#include <nanobind/stl/filesystem.h>

#include "bindings.hpp"
#include "engine/policy_json.hpp"
#include "io/result_file.hpp"
#include "model/periods.hpp"
#include "tasks/multistage.hpp"

namespace seawall::python {
namespace {

// A mistake leaves the model as it was.
void set_periods(Model& model, const std::vector<std::pair<std::string, int>>& periods) {
  ModelData& data = ModelData::of(model);
  std::vector<int> added;
  try {
    for (const auto& [name, period] : periods) {
      const int column = data.column_by_name.at(name);
      if (!data.periods.contains(column)) added.push_back(column);
      declare_period(data, column, period);
    }
  } catch (const InputError&) {
    for (const int column : added) data.periods.erase(column);
    throw;
  }
}

std::optional<int> period_of(const Model& model, const std::string& name) {
  const ModelData& data = ModelData::of(model);
  const auto period = data.periods.find(data.column_by_name.at(name));
  return period == data.periods.end() ? std::nullopt : std::optional(period->second);
}

std::string simulate(const Model& model, const Options& options, const std::string& policy, const Pairs& history,
                     const Names& notes) {
  return text_of(model.simulate(policy_from_text(policy, ModelData::of(model)), values_from(history), options), model,
                 notes);
}

}  // namespace

void bind_policies(nb::class_<Model>& model_class) {
  model_class.def("set_periods", &set_periods)
      .def("policy_fingerprint", [](const Model& model) { return fingerprint_by_names(ModelData::of(model)); })
      .def("period", &period_of)
      .def("is_multistage", [](const Model& model) { return needs_policy(ModelData::of(model), {}); })
      .def("simulate", &simulate, nb::call_guard<WithoutGil>())
      .def("read_policy",
           [](const Model& model, const std::filesystem::path& path) {
             const std::optional<Policy> policy = read_policy(path, model);
             return policy ? std::optional(policy_text(*policy)) : std::nullopt;
           })
      .def(
          "affine_policy",
          [](const Model& model, const Options& options, const std::string& json) {
            return policy_text(affine_policy_of(model, result_from_json(json, model), options));
          },
          nb::call_guard<WithoutGil>());
}

}  // namespace seawall::python

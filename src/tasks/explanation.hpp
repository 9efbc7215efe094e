// Why a decision has the worst case that it has.
#pragma once

#include "model/model_data.hpp"
#include "tasks/steps.hpp"

namespace seawall {

/// Uncertain variables that count as one deviation, such as the two parts of a budgeted value.
struct Deviation {
  std::string name;
  std::vector<std::string> variables;
};

/// Adds `critical`, `duals`, `binding`, `drivers` and `nominal_scenario` to a result that shows a decision and its
/// worst case. `nominal` may be incomplete. A variable that is in none of the `joint` deviations is one of its own.
void add_explanation(const Model& model, const Values& nominal, const std::vector<Deviation>& joint, Steps& steps,
                     Result& result);

/// Throws InputError for a model of more than two stages.
void demand_explainable(const ModelData& model);

}  // namespace seawall

// Models made of parts of another. Columns keep their numbers and names.
#pragma once

#include <functional>

#include "model/model_data.hpp"
#include "seawall/result.hpp"

namespace seawall {

struct Role {
  Stage stage;
  Domain domain;
};

/// The model with each variable in a new role, and with those of its rows that pass the test, all as the planner's.
ModelData recast(const ModelData& model, const std::function<Role(const Variable&)>& role_of,
                 const std::function<bool(const ModelRow&)>& keeps);

/// The uncertain variables that the recourse or the objective holds. The others only shape the set.
std::vector<std::string> observed_names(const ModelData& model);

/// Those of the values that belong to the model, and not just to a variant of it.
Values own_values(const ModelData& model, const Values& values, std::optional<Stage> only = {});

inline bool is_planners(const ModelRow& row) { return row.owner == Owner::planner; }

/// The domain of a variable that is held at one value, whatever its bounds were.
inline Domain held_at(const Variable& variable, double value) {
  return {.lower = value, .upper = value, .integer = variable.domain().integer && value == std::round(value)};
}

}  // namespace seawall

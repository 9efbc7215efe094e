// Whether a model has ellipsoids, cones or a quadratic cost.
#pragma once

#include "form/balls.hpp"
#include "form/quadratic_cost.hpp"

namespace seawall {

/// Whether its cost or a row of the planner is.
inline bool is_curved_for_planner(const ModelData& model) { return has_quadratic_cost(model) || has_cones(model); }

inline bool is_curved(const ModelData& model) { return has_balls(model) || is_curved_for_planner(model); }

}  // namespace seawall

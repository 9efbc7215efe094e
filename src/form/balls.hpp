// The convex quadratic rows and the cones of the set.
#pragma once

#include "form/form.hpp"
#include "form/quadratic_row.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Whether the row shapes the set, and multiplies two uncertain variables.
bool is_ball(const ModelData& model, const ModelRow& row);
/// One that moves with the decision stays a row of the form, which no method takes. See moving_balls.hpp.
bool is_fixed_ball(const ModelData& model, const ModelRow& row);
bool has_balls(const ModelData& model);

/// Gives the form a ball for each fixed one, and the bounds that it implies. Throws InputError for one that is not
/// convex, or is empty.
void add_balls(Form& form, const ModelData& model);

/// How far the point lies outside the ball, in radii.
double distance_outside(const Ball& ball, const Point& point);

}  // namespace seawall

// The convex quadratic rows of the set.
#pragma once

#include "form/form.hpp"
#include "form/squares.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Whether the row shapes the set, and multiplies two uncertain variables.
bool is_ball(const ModelData& model, const ModelRow& row);
/// One that moves with the decision stays a row of the form, which no method takes. See moving_balls.hpp.
bool is_fixed_ball(const ModelData& model, const ModelRow& row);
bool has_balls(const ModelData& model);

/// Such a row, as `squares <= room`.
struct QuadraticRow {
  /// Throws InputError if the row is not convex.
  QuadraticRow(const ModelData& model, const ModelRow& row);

  Squares squares;
  Bilinear room;
};

/// Gives the form a ball for each fixed one, and the bounds that it implies. Throws InputError for one that is not
/// convex, or is empty.
void add_balls(Form& form, const ModelData& model);

/// How far the point lies outside the ball, in radii.
double distance_outside(const Ball& ball, const Point& point);

}  // namespace seawall

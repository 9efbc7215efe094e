#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Changes units so that values, rows and costs are of the order of 1, whatever units the model came in. Factors are
/// powers of two, so they round nothing. Integer columns keep their units. A narrow range far from zero is moved there.
void scale(Form& form, const Solver& solver);

/// Each old value is the offset plus the factor times the new one.
void change_units(Form& form, const Point& offsets, const std::vector<double>& factors);
/// Measures each column from its offset.
void shift(Form& form, const Point& offsets);

/// The least and the most that a term of the cost is worth at its typical value, in the model's units.
Interval cost_sizes(const Form& form);
/// The most that the terms of the cost can take off it at their typical values, in the model's units.
double typical_gains(const Form& form);

}  // namespace seawall

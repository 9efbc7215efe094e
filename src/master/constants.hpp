// The two constants of a cut, derived from the model where that can be done.
#pragma once

#include <optional>

#include "master/parametric_lp.hpp"

namespace seawall {

/// For each of the LP's rows, a bound that the multipliers of some optimal basis respect at every x.
/// Empty if the rows' coefficients depend on x, or there are too many bases to go through.
std::optional<std::vector<double>> multiplier_bounds(const ParametricLp& lp);

/// The least amount by which a gate can be negative at an integer x. 0 if nothing is known.
double least_violation(const Form& form, const Linear& gate);

/// The least positive violation of the LP's rows at a vertex of the penalised LP and an integer x. 0 if nothing is
/// known.
double least_violation(const ParametricLp& lp);

}  // namespace seawall

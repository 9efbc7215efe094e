#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Changes units so that values, rows and costs are of the order of 1, whatever units the model came in. Factors are
/// powers of two, so nothing is rounded. Integer columns keep their units.
void scale(Form& form, const Solver& solver);

}  // namespace seawall

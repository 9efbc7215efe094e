// A binary response that only keeps two flows apart, such as buying and selling, or charging and discharging. It is
// redundant if any response can lower both flows at once, at no cost and without missing a row, until one is at its
// bound.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Takes them out of a form that is not yet scaled, and records them in it. Returns their number.
std::size_t remove_redundant_switches(Form& form, Solver& solver);

/// Makes a response of that form one of the model, which costs no more. The point is in the model's units.
void restore_switches(const std::vector<Switch>& switches, Point& point);

}  // namespace seawall

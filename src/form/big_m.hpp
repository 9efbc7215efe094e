// A big-M is the coefficient of an integer that switches a row off. It says nothing of the sizes in that row.
#pragma once

#include "form/form.hpp"

namespace seawall {

/// Lowers each big-M that is far larger than the bounds make necessary. No whole solution is lost or gained.
void tighten_big_ms(Form& form);

/// The row's constant while it is switched on: `y <= b + M (1 - z)` has b, and not b + M.
double constant_when_on(const Linear& body, const Box& box);

}  // namespace seawall

// Finds the y that should follow each u. With the policy's multipliers held, its LP falls into one small LP for each u,
// in the slopes of all y. That LP keeps the equations, so it finds a whole path along a store or a network at once.
#pragma once

#include "provers/affine_policy.hpp"

namespace seawall {

/// Adds about `wanted` pairs to the pattern, those of the u that gain most for each pair. Returns their number.
/// The form's y have no bounds but its rows.
std::size_t add_priced_slopes(Pattern& pattern, std::size_t wanted, const Form& form, const SolvedPolicy& solved,
                              Solver& solver);

/// The same before there is a policy: enough pairs for the equations to hold.
void add_slopes_for_equations(Pattern& pattern, const Form& form, Solver& solver);

}  // namespace seawall

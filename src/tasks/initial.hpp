// The decision that a user starts a solve from.
#pragma once

#include "engine/context.hpp"

namespace seawall {

/// Whether there is one that meets the first stage's rows; if it does not, a note says so. Throws InputError for a
/// name that is unknown, or missing.
bool has_initial_decision(Context& context);

/// For C&CG, which proves it when that is worth its time: the nearest point that meets the form's rows exactly, or
/// none.
Point initial_point(const Form& form, Context& context);

/// For the other methods, whose proofs are cheap: offers it to the board with its guarantee.
void prove_initial_decision(const Form& form, Context& context);

}  // namespace seawall

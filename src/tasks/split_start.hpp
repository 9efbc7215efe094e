// Starts a solve from the split bound. Where x determines the variables that are split off, that bound is the optimum
// (Proposition 3), and only its decision is left to prove.
#pragma once

#include <optional>

#include "engine/context.hpp"
#include "master/master.hpp"

namespace seawall {

/// Solves the split model, raises the board's bound, and returns the decision in the form's units if there is one.
std::optional<Proposal> solve_split(const std::vector<int>& columns, const Form& form, Context& context);

}  // namespace seawall

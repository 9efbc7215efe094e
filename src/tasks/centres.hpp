// Whether the samples or the mean that a user gives can belong to a distribution on the support.
#pragma once

#include "transforms/support.hpp"

namespace seawall {

/// Throws InputError for a sample outside the support, and for moments that no distribution on it has.
void demand_centres_in_support(const AmbiguityOnSupport& ambiguity, const Box& box, Solver& solver);

}  // namespace seawall

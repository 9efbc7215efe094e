#pragma once

#include <functional>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Visits the scenarios among which the worst case at a fixed x must lie, until `visit` returns false: each integer
/// part with each vertex of its continuous part, except those that another plainly outdoes. Returns whether it saw
/// them all. Visits none if there are more than `most`, or if an integer recourse can put the worst case at no vertex.
bool list_scenarios(const Form& at_x, int most, const Solver& solver, const std::function<bool(const Point&)>& visit);

}  // namespace seawall

// The linear relaxation of w_R, in which the planner picks the scenario, and what follows from it: bounds for the
// variables, and assumptions A2 and A3.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Gives finite bounds, where the rows imply them, to every u and to each x and y that needs them. The bounds keep
/// every admissible decision that costs at most `ceiling`. Returns false if there is none.
bool derive_bounds(Form& form, Solver& solver, double ceiling = infinity);

/// Those of the columns that lack a bound on either side.
std::vector<int> unbounded(const Form& form, const std::vector<int>& columns);

/// A column along which every admissible decision's cost falls without end, in every scenario.
std::optional<int> endless_gain(const Form& form, Solver& solver);

/// A column along which the cost falls without end while the planner picks the scenario, so that A3 fails.
std::optional<int> relaxation_falls_along(const Form& form, Solver& solver);

/// The same for any program of the form's columns.
std::optional<int> falls_along(const Form& form, const Program& program, const Binding& binding, Solver& solver);

bool relaxation_is_feasible(const Form& form, Solver& solver);

}  // namespace seawall

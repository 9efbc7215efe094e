// Changes to a form that keep its optimum, among them Propositions 2 and 3. Each takes a form that is not yet scaled.
#pragma once

#include <vector>

#include "form/form.hpp"

namespace seawall {

/// Moves to the first stage each u that the set's linear equations determine from x, unless it is a factor of a
/// product. Returns those columns.
std::vector<int> move_determined(Form& form);

/// Relaxes an integer recourse whose vertices are whole for every x and u. Returns whether it did.
bool relax_unimodular_recourse(Form& form);

/// Lets the cuts treat an integer set as a polytope, if it follows x and its vertices are whole for every x, and the
/// recourse is an LP. Returns whether it did.
bool relax_unimodular_set(Form& form);

/// If u is only in the cost, the worst case over a polytope is concave in the polytope's right-hand sides (Nohadani and
/// Sharma). So a bounded x that is only there and in a linear cost is best at a bound, provided that no x empties the
/// set. Makes each such x a binary that picks the bound, and returns them. The form has no fixed columns.
std::vector<int> move_concave_to_bounds(Form& form);

struct Reductions {
  std::vector<int> moved;
  bool relaxed_recourse;
  bool relaxed_set;
  std::vector<int> at_bounds;
};

/// All of them, in the order in which each may enable the next.
Reductions reduce(Form& form);

}  // namespace seawall

// Propositions 2 and 3: changes to a form that keep its optimum. Each takes a form that is not yet scaled.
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

struct Reductions {
  std::vector<int> moved;
  bool relaxed_recourse;
  bool relaxed_set;
};

/// All three, in the order in which each may enable the next.
Reductions reduce(Form& form);

}  // namespace seawall

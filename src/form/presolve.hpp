// Makes the set smaller without changing the worst case.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Takes out each u that an equation of the set defines, or each y that one of the recourse does. The equation may
/// hold earlier stages.
void eliminate_equations(Form& form, Stage stage);

/// Drops the rows of the set that the bounds already imply.
void drop_slack_rows(Form& form);

/// For a form with x fixed and a set that is not empty: also drops the rows that the others imply, pushes each
/// monotone u to its limit, and presolves the recourse.
void presolve(Form& form, Solver& solver);

/// A huge bound would become a coefficient. Where y has one, its bound in `stand_in` takes its place; that is a
/// restriction, and can only overstate the worst case.
void replace_huge_bounds(Form& form, const Box& stand_in);
/// With bounds that leave ample room around the response.
void replace_huge_bounds(Form& form, const Point& response);

/// For a form with x fixed: the LP recourse that is left with the integers of `response`, and with no huge bounds.
Form linear_recourse(const Form& at_x, const Point& response);

}  // namespace seawall

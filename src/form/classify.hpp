// Which of the paper's classes a form belongs to, and whether its products can be solved exactly.
#pragma once

#include <set>
#include <string>

#include "form/form.hpp"

namespace seawall {

bool set_depends_on_decision(const Form& form);
bool has_integer_recourse(const Form& form);

/// For each column, whether some product holds it.
std::vector<bool> factors_of(const Form& form);

/// The u that the recourse or the cost holds.
std::set<int> observed_u(const Form& form);

/// The paper's name for what the one loop amounts to on this form.
std::string algorithm_name(const Form& form);

/// Throws InputError for a product outside the supported kinds, naming the row, the term and the cure.
/// `nonconvex` says whether the back end solves such programs.
void check_products(const Form& form, const ModelData& model, bool nonconvex);

/// The x and y whose bounds become big-Ms. Every u needs bounds too.
std::vector<int> columns_that_need_bounds(const Form& form);

/// For a set that does not depend on x, and so has not been given what a parametric cut needs: whether it has it.
bool allows_parametric_cuts(const Form& form);

/// For each column: +1 if raising it can only harm the recourse, -1 if lowering it can only harm, else 0.
std::vector<int> harmful_directions(const Form& form);

/// The sum of the u, each in the model's units and with the sign of its harmful direction.
Linear harm(const Form& form);

}  // namespace seawall

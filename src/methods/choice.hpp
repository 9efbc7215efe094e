// The one table that picks a method for a form.
#pragma once

#include <string>

#include "engine/context.hpp"

namespace seawall {

enum class Algorithm : std::uint8_t { plain_mip, counterpart, cutting_planes, branch_and_price, ccg };

/// The form should have the bounds that its rows imply.
Algorithm choose_algorithm(const Form& form);

/// As a result has it. For C&CG it is the paper's name for what the one loop amounts to on this form.
std::string name_of(Algorithm algorithm, const Form& form);

/// Runs the algorithm, unless it is C&CG. Empty if the form is left to that.
std::optional<Status> solve_without_scenarios(Algorithm algorithm, const Form& form, Context& context);

/// The name of the algorithm that a solve would use. Throws InputError if there is none.
std::string algorithm_for(const ModelData& model, Solver& solver);

/// Throws InputError for a product that C&CG cannot take, or for a factor that lacks a bound which it needs.
void check_fit_for_ccg(const ModelData& model, const Form& form);

}  // namespace seawall

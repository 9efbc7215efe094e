#pragma once

#include "engine/context.hpp"

namespace seawall {

/// All three stages in one MIP. That is the whole problem if there is no u, and otherwise w_R.
Status solve_as_one_mip(const Form& form, Context& context);

/// Solves a program whose objective is the form's cost, to a share of the allowed gap. If time runs out, it gives what
/// was found.
Solution solve_to_gap(const Program& program, const Form& form, Context& context, double budget = infinity,
                      double share = 0.99);

/// The note that goes with the status `unbounded`.
std::string unbounded_along(const ModelData& model, int column);

/// The status of a run that was this one solve. Throws Stopped if that was.
Status finish_with(const Solution& solution, Context& context);

}  // namespace seawall

#pragma once

#include "run/run.hpp"

namespace seawall {

/// All three stages in one MIP. That is the whole problem if there is no u, and otherwise w_R.
Status solve_as_one_mip(const Form& form, Run& run, Solver& solver);

/// Solves a program whose objective is the form's cost, to the run's gap. `record` gets what was found, even if
/// time runs out.
Status solve_to_gap(Program program, const Form& form, Run& run, Solver& solver,
                    const std::function<void(const Solution&)>& record);

}  // namespace seawall

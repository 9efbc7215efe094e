// Starts a solve from the split bound. Where x determines the variables that are split off, that bound is the optimum
// (Proposition 3), and only its decision is left to prove.
#pragma once

#include <optional>

#include "master/master.hpp"
#include "run/run.hpp"

namespace seawall {

/// Solves the split model, raises the run's bound, and returns the decision in the form's units if there is one.
std::optional<Proposal> solve_split(const ModelData& model, const std::vector<int>& columns, const Form& form,
                                    Run& run);

}  // namespace seawall

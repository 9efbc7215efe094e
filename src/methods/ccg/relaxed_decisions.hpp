// C&CG with the integer decisions relaxed. Its master is a warm LP, so it learns which scenarios matter while the MIP
// solver would still be at the root of a master with two.
#pragma once

#include "provers/prover.hpp"
#include "run/run.hpp"

namespace seawall {

/// For a fixed set and an LP recourse. Raises the run's bound until the master nearly knows what its decision costs,
/// and returns the scenarios, with the latest last.
std::vector<Cut> solve_with_decisions_relaxed(const Form& form, Run& run, Memory& memory, Solver& solver);

}  // namespace seawall

// Checks an LP's answer against the LP itself, by weak duality.
#pragma once

#include "mip/backend.hpp"

namespace seawall {

/// Whether the values are feasible and the duals show them optimal, or else the duals show that no point is feasible.
/// It is stricter than the back end's own tolerance. Completes the solution with its objective and bound.
bool certify(const Program& lp, Solution& solution);

}  // namespace seawall

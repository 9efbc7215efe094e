// Costs are scaled before the optimum is known. Beside a steep penalty that is never paid, it may turn out to be no
// larger than the tolerances.
#pragma once

#include <optional>

#include "engine/board.hpp"

namespace seawall {

/// The size of the objective, if the bounds show that the costs were scaled for quite another.
std::optional<double> better_cost_unit(const Board& board, Iteration bounds);
/// The same for a solve that has stalled, which is worth another try on less evidence.
std::optional<double> cost_unit_after_stall(const Board& board, const Iteration& bounds);

}  // namespace seawall

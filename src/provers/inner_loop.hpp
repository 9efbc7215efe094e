// The inner loop of the nested algorithms: the level problem and the true recourse take turns, until the listed
// responses keep a level in every scenario or a scenario exceeds it.
#pragma once

#include <functional>

#include "provers/level_problem.hpp"
#include "provers/prover.hpp"

namespace seawall {

struct LevelVerdict {
  /// If no part is set, rounding hides the answer.
  bool holds = false;
  /// A scenario in which every response costs more than the level.
  Point exceeding{};
  bool out_of_budget = false;
};

/// `end` is the solver's effort at which to stop.
LevelVerdict ask_level(Search& search, Responses& responses, double level, double end);

/// Asks about a level just above the worst case found, again and again, until one holds.
Finding raise_level(Search& search, const Goal& goal, const std::function<LevelVerdict(double level)>& ask);

}  // namespace seawall

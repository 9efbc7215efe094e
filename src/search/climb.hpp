// The alternation between the recourse's duals and the set, for a master that tries many decisions briefly.
#pragma once

#include <functional>

#include "search/recourse.hpp"
#include "tuning/constants.hpp"

namespace seawall {

/// `farthest` gives the decision with the member of its set that maximises a piece, or an empty point.
inline Scenario climb_from(const Point& start, Recourse& recourse,
                           const std::function<Point(const Bilinear&)>& farthest) {
  Scenario worst = recourse.best_response(start);
  for (int step = 0; step < tuning::search::most_steps && !worst.defeats(); ++step) {
    const Point point = farthest(worst.piece);
    Scenario next = point.empty() ? Scenario{} : recourse.best_response(point);
    if (!next.beats(worst)) break;
    worst = std::move(next);
  }
  return worst;
}

}  // namespace seawall

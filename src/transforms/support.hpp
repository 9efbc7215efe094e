// The distributions on a model's uncertainty set that lie near some samples, or that have a given mean.
#pragma once

#include "mip/solver.hpp"
#include "model/model_parts.hpp"

namespace seawall {

/// Each distribution comes about by moving the weight of the centres to other points of the set.
struct AmbiguityOnSupport {
  [[nodiscard]] bool is_wasserstein() const { return deviations.empty(); }
  [[nodiscard]] int column(std::size_t coordinate) const { return model.column_by_name.at(centres.names[coordinate]); }
  [[nodiscard]] bool may_move(std::size_t coordinate) const {
    return (is_wasserstein() ? radius : deviations[coordinate]) > 0;
  }

  /// What lies outside the expectation, and what within. A tail keeps the squares of a cost together.
  [[nodiscard]] ObjectiveParts objective() const;

  /// Its set does not depend on the decision.
  ModelData model;
  /// The samples, or the mean alone. Their columns are the coordinates in which distances are measured.
  ScenarioTable centres;
  /// They are positive, and sum to 1.
  Point weights;
  /// Of a Wasserstein ball.
  double radius = 0;
  double norm = 1;
  /// For a mean: the most mean absolute deviation of each coordinate.
  Point deviations{};
  double tail = 1;
};

/// Bounds that the set implies for each column. A coordinate lacks one only if the set has no end that way.
Box box_of_support(const AmbiguityOnSupport& ambiguity, Solver& solver);

/// Whether a row of the set says more than the box does.
bool cuts_box(const ModelRow& row, const Box& box);

/// For each column: 1 if it is a coordinate that the adversary only ever raises, -1 if it only lowers it, and else 0.
/// That needs a Wasserstein ball, no row of the set that ties the coordinate to another, and that the other direction
/// can do no harm, whatever the decision.
std::vector<int> directions_of_moves(const AmbiguityOnSupport& ambiguity, const Box& box);

/// Whether some coordinate can move without end.
bool is_endless(const AmbiguityOnSupport& ambiguity, const Box& box);

/// Throws InputError for an endless support, unless the worst expectation is known to be that of the bounded moves
/// together with the recourse's steepest slope along the endless ones. That needs:
///
/// - a recourse that is an LP in which no u multiplies a y, so that its cost is convex and has such a slope;
/// - that no row ties an endless coordinate to another, so that its move can be taken back alone;
/// - in any norm but the 1-norm, that no bounded move can raise the cost, since their lengths would not add up.
void demand_provable(const AmbiguityOnSupport& ambiguity, const Box& box);

}  // namespace seawall

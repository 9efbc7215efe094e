#pragma once

#include <optional>
#include <vector>

#include "seawall/result.hpp"

namespace seawall {

/// The distributions that the uncertain variables may have, for `Model::expectation`. Give samples, or a mean.
struct Ambiguity {
  /// With neither radius, theirs is the only distribution.
  ScenarioTable samples{};
  /// One for each sample. By default all are equal.
  std::vector<double> probabilities{};
  /// How far the probabilities may move. The samples take the place of the uncertainty set.
  std::optional<double> radius{};
  /// How far the samples may move on average, within the uncertainty set: the radius of a type-1 Wasserstein ball.
  std::optional<double> wasserstein{};
  /// In which either is measured: 1 or infinity, and for a Wasserstein ball also 2.
  double norm = 1;

  /// Any distribution on the uncertainty set that has this mean.
  Values mean{};
  /// The most mean absolute deviation of each. One that is left out has no limit.
  Values deviation{};

  /// Below 1, the mean of this worst share of the outcomes (CVaR) takes the place of the mean of all.
  double tail = 1;
};

}  // namespace seawall

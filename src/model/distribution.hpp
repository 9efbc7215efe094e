// Figures of a distribution on finitely many points.
#pragma once

#include "model/algebra.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// The mean of the worst share `tail` of the outcomes (CVaR). The weights sum to 1.
double tail_mean(const Point& outcomes, const Point& weights, double tail, bool maximizes);

/// Of each column.
Values mean_of(const ScenarioTable& table, const Point& weights);

}  // namespace seawall

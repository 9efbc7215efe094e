// Solves a tiny model with no LP solver. Integers are enumerated, the continuous y are eliminated by Fourier-Motzkin,
// and the continuous u span a polygon from which each integer response covers a convex part.
#pragma once

#include <vector>

#include "property/tiny_model.hpp"

namespace tiny {

/// The worst case of the x in `point`: `unlimited` if it is not admissible, and `-unlimited` if the recourse is
/// unbounded. A response may miss a row by `tolerance`.
double worst_case(const Model& model, const std::vector<double>& point, double tolerance);

/// The least worst case of any x. A continuous x goes through a grid, so then the optimum may lie lower.
double best_on_grid(const Model& model);

/// Whether, for some values of the integer u, the recourse has a ray along which the cost falls.
bool may_gain_without_end(Model model);

}  // namespace tiny

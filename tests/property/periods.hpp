// Random supply networks over a few periods, with the blocks and budgets that tiny models are too small to have.
#pragma once

#include "property/tiny_model.hpp"

namespace tiny {

enum class Budgets : std::uint8_t { each_period, overall, fractional, nested, weighted, binary };

struct Periods {
  Model model;
  /// At every vertex of the set, each u is this far along its range, or at a bound.
  double fraction = 0;
};

/// If `linked`, stocks carry over from period to period. Only binary budgets come with an integer recourse.
Periods random_periods(Budgets budgets, bool linked, std::uint32_t seed);

/// The worst case of the x in `point`, by a plain program for each vertex.
double worst_vertex(const Periods& periods, const std::vector<double>& point);
/// The optimum, by one program with a copy of the recourse for each vertex.
double extensive_optimum(const Periods& periods);

}  // namespace tiny

// The truth about a model whose set has few vertices, by plain programs.
#pragma once

#include <map>

#include "property/tiny_model.hpp"

namespace tiny {

/// Each u lies between 0 and 1.
struct Listable {
  Model model;
  /// At every vertex of the set, each u is this far along its range, or at a bound.
  double fraction = 0;
  /// For some u, the binary x that holds it at 0.
  std::map<int, int> guards{};
};

/// The worst case of the x in `point`, by a program for each vertex.
double worst_vertex(const Listable& listable, const std::vector<double>& point);
/// The optimum, by one program with a copy of the recourse for each vertex.
double extensive_optimum(const Listable& listable);

}  // namespace tiny

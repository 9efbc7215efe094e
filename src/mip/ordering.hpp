// An order of pivots that keeps a sparse factor sparse: Amestoy, Davis and Duff's approximate minimum degree.
#pragma once

#include <vector>

namespace seawall {

/// The rows of a symmetric matrix, in that order. Each has its neighbours, sorted and without itself.
std::vector<int> minimum_degree_order(const std::vector<std::vector<int>>& neighbours);

}  // namespace seawall

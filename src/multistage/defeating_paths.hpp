// Why a model with periods is infeasible.
#pragma once

#include "multistage/multistage.hpp"

namespace seawall {

/// A few scenario paths that no policy serves together, from among these and some random ones. Empty if a short
/// search finds none.
std::vector<Point> defeating_paths(Multistage& space, std::vector<Point> paths);

}  // namespace seawall

#pragma once

#include "mip/program.hpp"

namespace seawall {

/// Narrows the box to what single rows and products of the program imply, less the tolerance. False if they show that
/// it holds no solution.
bool tighten_bounds(const Program& program, Box& box);

}  // namespace seawall

#pragma once

#include "property/tiny_model.hpp"

namespace tiny {

/// An integer u with three or four values multiplies a y, in the cost or in a row, and shares a budget with two
/// continuous u. The relaxed set has 0-1 vertices, but the worst case often has that integer between its bounds. The
/// first variable is the only x, and the recourse falls into three blocks.
Model random_half_steps(std::uint32_t seed);

}  // namespace tiny

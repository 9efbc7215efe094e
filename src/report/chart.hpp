#pragma once

#include <string>

#include "seawall/result.hpp"

namespace seawall::report {

/// Both bounds, over the iterations and over time, as two SVG figures. Empty if there is nothing to draw.
std::string convergence(const Result& result);

}  // namespace seawall::report

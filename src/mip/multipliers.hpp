#pragma once

#include <optional>
#include <vector>

#include "model/algebra.hpp"

namespace seawall {

/// For an LP with these rows and with bounds on its variables: a bound on each row's multiplier that holds in every
/// basis, whatever the right-hand sides, if no column's objective coefficient exceeds its entry of `slopes` in size.
/// Empty if there are too many bases to go through.
std::optional<std::vector<double>> multiplier_bounds(const std::vector<Linear>& rows,
                                                     const std::vector<double>& slopes);

}  // namespace seawall

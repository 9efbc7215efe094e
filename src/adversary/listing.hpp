#pragma once

#include <optional>

#include "form/form.hpp"

namespace seawall {

/// The scenarios of an all-integer set at a fixed x, without those that another plainly outdoes.
/// Empty if the set has a continuous part, or more than `most` such scenarios.
std::optional<std::vector<Point>> list_scenarios(const Form& at_x, int most);

}  // namespace seawall

#pragma once

#include <functional>

#include "form/form.hpp"

namespace seawall {

/// Visits the scenarios of an all-integer set at a fixed x, without those that another plainly outdoes, until `visit`
/// returns false. Returns whether it saw them all. Visits none if the set has a continuous part, or more than `most`.
bool list_scenarios(const Form& at_x, int most, const std::function<bool(const Point&)>& visit);

}  // namespace seawall

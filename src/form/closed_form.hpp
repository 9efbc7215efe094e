// The least of a linear function over a part of the set with balls, where that needs no solver.
#pragma once

#include <map>
#include <optional>

#include "form/uncertainty_set.hpp"

namespace seawall {

/// Takes each ellipsoid by itself, with the u that equations define from it. That is a relaxation, so its minimiser is
/// the answer if it meets all else; otherwise this is empty. `point` holds the x.
std::optional<std::map<int, double>> lowest_in_closed_form(const Form& form, const Projection& projection,
                                                           std::map<int, double> slopes, Point point);

}  // namespace seawall

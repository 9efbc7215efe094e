#pragma once

#include "form/form.hpp"

namespace seawall {

/// Tightens the bounds of `columns` to what single rows imply. Bounds that would cross stay: infeasibility is for
/// the MIP solver to find.
void propagate(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns);

}  // namespace seawall

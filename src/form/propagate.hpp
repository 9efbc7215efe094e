#pragma once

#include "form/form.hpp"

namespace seawall {

/// Tightens the bounds of `columns` to what single rows imply. Bounds that would cross stay: infeasibility is for
/// the MIP solver to find.
void propagate(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns);

/// Each stage's rows bound its own variables alone: a scenario does not go away because the recourse fails in it.
Box implied_box(const Form& form);

}  // namespace seawall

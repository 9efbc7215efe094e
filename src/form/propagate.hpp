#pragma once

#include "form/form.hpp"

namespace seawall {

/// Tightens the bounds of `columns` to what single rows imply. Bounds that would cross stay: infeasibility is for
/// the MIP solver to find.
void propagate(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns);
/// For bounds that will set a column's units. Rows that meet in a single point would narrow a range without end, until
/// scaling took rounding errors for its size, so such a range is left as it was.
void propagate_without_slivers(Box& box, const std::vector<Row>& rows, const std::vector<int>& columns);

/// Each stage's rows bound its own variables alone: a scenario does not go away because the recourse fails in it.
Box implied_box(const Form& form);

}  // namespace seawall

#pragma once

#include "io/draft.hpp"

namespace seawall {

/// Takes out the variables by which tools write a constant or a row's range. Left in, they would pass for decisions:
/// the planner could pick the width of a range in the set.
void fold_pseudo_variables(Draft& draft);

}  // namespace seawall

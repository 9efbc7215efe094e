#pragma once

#include "io/draft.hpp"

namespace seawall {

/// Takes out the variables by which tools write a constant or a row's range. Left in, they would pass for decisions:
/// the planner could pick the width of a range in the set.
void fold_pseudo_variables(Draft& draft);

/// Whether a variable of this name might be taken for one of those, in a file with these rows.
bool has_pseudo_name(const std::string& name, const NameSet& rows);

}  // namespace seawall

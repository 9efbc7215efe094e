// Corollaries 1 to 3: the round against an adversary who must follow one of the user's mappings.
#pragma once

#include <vector>

#include "engine/context.hpp"

namespace seawall {

/// Throws InputError unless each row is a linear equation in one uncertain variable and the first stage.
void check_mappings(const ModelData& model, const std::vector<Mapping>& mappings);

/// Raises the board's bound by the mappings of the options, and returns cuts for the form's own master. Where a
/// mapping leaves the set, its cuts turn off, so the bound holds all the same.
std::vector<Cut> follow_mappings(Form form, Context& context);

}  // namespace seawall

#pragma once

#include <string>
#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// Reads the text of an LP file. `file` is the name that messages give it.
Draft read_lp(std::string_view text, const std::string& file);
/// Reads an objective over the variables of a model, whose names may hold signs.
Draft read_lp_sum(std::string_view sum, const ModelData& model);

}  // namespace seawall

#pragma once

#include <string>
#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// Reads the text of an LP file. `file` is the name that messages give it.
Draft read_lp(std::string_view text, const std::string& file);

}  // namespace seawall

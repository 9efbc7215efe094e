#pragma once

#include <string>
#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// Reads LP or MPS, whichever the text is. `file` is the name that messages give it.
Draft read_draft(std::string_view text, const std::string& file);

}  // namespace seawall

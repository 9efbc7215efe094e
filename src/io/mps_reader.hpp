#pragma once

#include <string>
#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// Whether the text begins as an MPS file does.
bool looks_like_mps(std::string_view text);

/// Reads the text of a free or fixed MPS file. `file` is the name that messages give it.
Draft read_mps(std::string_view text, const std::string& file);

}  // namespace seawall

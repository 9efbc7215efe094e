#pragma once

#include <string_view>

namespace seawall {

/// `*` stands for any text, and `?` for any one character.
bool matches(std::string_view pattern, std::string_view name);

}  // namespace seawall

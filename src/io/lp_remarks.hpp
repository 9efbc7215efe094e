// What an LP file says outside its sections.
#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// The text up to End, if only prose follows it. The draft gets a warning, and the comments among the prose.
std::string_view without_closing_prose(std::string_view text, Draft& draft);

/// GLPK gives the objective's constant in a comment. Call this when the objective is read.
void add_commented_constant(std::string_view text, Draft& draft);

}  // namespace seawall

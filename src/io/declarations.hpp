// `@uncertain`, `@recourse`, `@set`, `@robust` and `@escaped`, from comments and flags.
#pragma once

#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// Sets the stage of each variable and the owner of each row that a declaration names.
void apply_declarations(Draft& draft, const Declarations& given);
/// Gives back the names that we had to escape when we wrote the file.
void undo_escapes(Draft& draft);

/// `*` stands for any text, and `?` for any one character.
bool matches(std::string_view pattern, std::string_view name);

}  // namespace seawall

// `@uncertain`, `@recourse`, `@set`, `@robust`, `@determined` and `@escaped`, from comments and flags.
#pragma once

#include "io/draft.hpp"

namespace seawall {

/// Sets the stage of each variable and the owner of each row that a declaration names.
void apply_declarations(Draft& draft, const Declarations& given);
/// Gives back the names that we had to escape when we wrote the file.
void undo_escapes(Draft& draft);

}  // namespace seawall

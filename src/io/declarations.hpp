// Declarations such as `@uncertain`, from comments and flags.
#pragma once

#include "io/draft.hpp"

namespace seawall {

/// Sets the stage of each variable and the owner of each row that a declaration names.
void apply_declarations(Draft& draft, const Declarations& given, const Declarations& exact);
/// What follows `@vary`, if the comment is such a line. It applies to the finished model.
std::optional<std::string_view> variation_in(const Comment& comment);
/// Gives back the names that we had to escape when we wrote the file.
void undo_escapes(Draft& draft);

}  // namespace seawall

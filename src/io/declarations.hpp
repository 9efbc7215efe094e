// Declarations such as `@uncertain`, from comments and flags.
#pragma once

#include <functional>

#include "io/draft.hpp"

namespace seawall {

/// Sets the stage of each variable and the owner of each row that a declaration names.
void apply_declarations(Draft& draft, const Declarations& given, const Declarations& exact);
/// What follows the keyword, if the comment begins with it. `@vary` and `@period` apply to the finished model.
std::optional<std::string_view> text_after(std::string_view keyword, const Comment& comment);
/// Gives a name of the file as the model has it.
std::function<std::string(std::string_view)> spelling_of_names(const Draft& draft);
/// Gives back the names that we had to escape when we wrote the file.
void undo_escapes(Draft& draft);

}  // namespace seawall

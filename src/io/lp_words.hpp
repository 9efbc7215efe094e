// Words that hold an operator. To Gurobi `buy-east` is one name, and to other readers a difference.
#pragma once

#include <string>
#include <string_view>

#include "io/draft.hpp"

namespace seawall {

/// The words with a sign in them that the rest of the LP file shows to be names. Where it leaves a doubt about a sign
/// or a typographic operator, the word is refused, or the draft gets a warning.
NameSet names_with_signs(std::string_view text, Draft& draft);

}  // namespace seawall

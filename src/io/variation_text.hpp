// `rhs meet* by 10% budget 3`, as it follows `@vary` or `--vary`.
#pragma once

#include <string_view>

#include "model/model_data.hpp"

namespace seawall {

/// Varies the model as the text says. `line` is 0 for a flag. Throws InputError, which quotes the text.
void vary_by_text(ModelData& model, std::string_view text, int line);

}  // namespace seawall

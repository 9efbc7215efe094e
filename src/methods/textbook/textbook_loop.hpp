// The baseline: the paper's outer procedure on its subproblems as printed, in the model's own units and with the
// user's M. If M is too small, it gives a wrong answer and may not know.
#pragma once

#include "engine/context.hpp"

namespace seawall {

/// `bounded` is the model's prepared form, which lends its bounds to the factors of products.
Status solve_by_textbook(const ModelData& model, const Form& bounded, Context& context);

}  // namespace seawall

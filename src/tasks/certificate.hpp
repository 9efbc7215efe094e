// The scenarios behind a bound.
#pragma once

#include "model/model_data.hpp"

namespace seawall {

/// Solves the model, and then adds scenarios to those of its master until their extensive form has the same bound.
/// Throws InputError if the set depends on the decision, or if there is no such form.
Result solve_with_certificate(const ModelData& model, Options options);

}  // namespace seawall

// The shadow prices and the binding rows of a response.
#pragma once

#include "mip/solver.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Sets `duals` and `binding`, for the decision, the worst case and the response that the result shows. A note says
/// what the prices rest on, or why there are none. Throws Stopped.
void add_shadow_prices(const ModelData& model, Solver& solver, Result& result);

}  // namespace seawall

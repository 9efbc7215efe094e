// The two bounds that are one MIP each.
#pragma once

#include "model/model_data.hpp"

namespace seawall {

/// Each throws InputError, with the reason, where the bound does not exist or the back end cannot compute it.
/// The planner picks the scenario. The result's `bound` is w_R.
Result solve_w_r(const ModelData& model, const Options& options);
/// The result's `objective` is the guarantee of the best response that is affine in u.
Result solve_affine_policy(const ModelData& model, const Options& options);

}  // namespace seawall

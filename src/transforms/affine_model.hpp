// The best affine policy, as a static model. Over an ellipsoid that model is exact for the policy, in any dimension.
#pragma once

#include <optional>

#include "model/model_data.hpp"

namespace seawall {

/// A restriction whose first columns are the model's own, with each y as the policy's constant. A y that is integer,
/// or multiplies u, is constant. Empty if the policy would have too many coefficients.
std::optional<ModelData> affine_model(const ModelData& model);

}  // namespace seawall

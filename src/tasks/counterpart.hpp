#pragma once

#include "model/model_data.hpp"

namespace seawall {

/// The robust counterpart of a static model, in its own units and with its own names. Throws InputError, saying why,
/// for a model that has none.
ModelData deterministic_counterpart(const ModelData& model);

}  // namespace seawall

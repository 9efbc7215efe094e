// A model with uncertain prices beside other u is solved with its prices dualised, and its result translated back.
#pragma once

#include <functional>

#include "model/model_data.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// `task` gets the model itself if it has no such prices.
Result with_prices_swapped(const ModelData& model, const Options& options,
                           const std::function<Result(const ModelData&)>& task);

}  // namespace seawall

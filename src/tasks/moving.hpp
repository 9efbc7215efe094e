// A model whose ellipsoids move with the decision is solved with fixed ones, and its result translated back.
#pragma once

#include <functional>

#include "model/model_data.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// `task` gets the model, the options and the decision themselves if nothing moves. The decision may be empty.
Result with_balls_fixed(const ModelData& model, const Options& options, const Values& decision,
                        const std::function<Result(const ModelData&, const Options&, const Values&)>& task);

}  // namespace seawall

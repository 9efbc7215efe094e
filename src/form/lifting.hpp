// Ben-Tal and Nemirovski's polytope for a ball. A norm is built up from norms of pairs, and a pair is folded into an
// ever thinner wedge. Each fold takes one more variable, and cuts the error fourfold.
#pragma once

#include "form/fit.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// The model with a polytope for each ball: inside it for a relaxation, and around it for a restriction. Its first
/// columns are the model's own.
ModelData with_polytopes(const ModelData& model, Fit fit, int folds);

}  // namespace seawall

// Makes numbers of a model uncertain, within a box or a budget.
#pragma once

#include "model/numbers.hpp"

namespace seawall {

/// As `Model::vary`, but an InputError may leave the model half changed.
std::vector<Variable> vary(ModelData& model, const std::string& name, const Variation& variation);

/// Gives the variables that have replaced the numbers, from the column `first` on, the set that the variation asks for.
/// It has a deviation for each way that each may move. Of the variation, the patterns are not read.
void add_deviations(ModelData& model, const std::string& name, const PickedNumbers& numbers, int first,
                    const Variation& variation);

}  // namespace seawall

// An affine rule as a table.
#pragma once

#include <string>

#include "model/model_data.hpp"

namespace seawall {

/// A CSV file with a row for each response: its name, its intercept, and its gain on each uncertain variable.
std::string rule_table(const Policy& policy, const ModelData& model);

}  // namespace seawall

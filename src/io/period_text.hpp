// `@period 2 demand_2 order_2`, and the same as a flag.
#pragma once

#include "io/draft.hpp"

namespace seawall {

/// Applies the draft's lines, and then the given texts, to the finished model. So they may name varied numbers.
void declare_periods(ModelData& model, const Draft& draft, const std::vector<std::string>& given);

}  // namespace seawall

// When each variable is seen or chosen. A response depends only on the uncertain variables of periods up to its own.
#pragma once

#include <limits>
#include <string_view>

#include "model/model_data.hpp"

namespace seawall {

/// The period of an uncertain variable that has none. It may only shape the set.
inline constexpr int never_seen = std::numeric_limits<int>::max();

/// Throws InputError, naming the variable, for a period that it cannot have or for a second one.
void declare_period(ModelData& model, int column, int period, int line = 0);

/// Throws InputError, naming the variable, if some have a period and one that needs it has none.
void check_periods(const ModelData& model);
/// For each column. The decision is of period 0. In a model with no periods, all others are of period 1.
std::vector<int> periods_of(const ModelData& model);

/// Whether some response comes before some uncertain variable is seen.
bool is_multistage(const ModelData& model);
/// Throws InputError if it does, for a task that would let the response see the future.
void demand_two_stages(const ModelData& model, std::string_view task, std::string_view instead);

}  // namespace seawall

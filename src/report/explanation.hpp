// The sections that explain a worst case. Each is empty if the result has nothing for it.
#pragma once

#include <string>

#include "seawall/result.hpp"

namespace seawall::report {

/// `quantity` is "cost" or "objective".
std::string drivers(const Result& result, const std::string& quantity);
std::string critical_scenarios(const Result& result, const std::string& quantity);
std::string shadow_prices(const Result& result, const std::string& quantity);

}  // namespace seawall::report

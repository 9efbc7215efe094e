// The parts of the page for a comparison. Each is empty for any other result.
#pragma once

#include <string>

#include "seawall/result.hpp"

namespace seawall::report {

/// How both plans do in the nominal scenario and in the worst case. `quantity` is `cost` or `objective`.
std::string plans(const Result& result, const std::string& quantity);
std::string decisions(const Result& result);
/// Both plans on one table of scenarios.
std::string backtests(const Result& result, const std::string& quantity);

}  // namespace seawall::report

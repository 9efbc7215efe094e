#pragma once

#include <string>

#include "seawall/result.hpp"

namespace seawall::report {

/// The objective over a table of scenarios, row by row and as a histogram, with the guarantee marked. Empty if the
/// result has no such table.
std::string backtest(const Result& result, bool maximizes);

}  // namespace seawall::report

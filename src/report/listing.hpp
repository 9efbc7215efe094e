#pragma once

#include <map>
#include <string>

#include "model/algebra.hpp"
#include "seawall/result.hpp"

namespace seawall::report {

using Ranges = std::map<std::string, Interval>;

/// A longer table is folded.
inline constexpr std::size_t short_list = 24;
/// Browsers grow slow beyond this, and no one reads on.
inline constexpr std::size_t most_rows = 10'000;
/// Says what a table of so many rows leaves out, if anything.
std::string beyond_most_rows(std::size_t rows);

/// A table of the values. Many are folded into families of like names. With ranges, each value is shown against its
/// own.
std::string listing(const Values& values, const Ranges& ranges = {});

}  // namespace seawall::report

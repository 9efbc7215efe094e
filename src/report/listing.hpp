#pragma once

#include <map>
#include <string>

#include "model/algebra.hpp"
#include "seawall/result.hpp"

namespace seawall::report {

using Ranges = std::map<std::string, Interval>;

/// A table of the values. Many are folded into families of like names. With ranges, each value is shown against its
/// own.
std::string listing(const Values& values, const Ranges& ranges = {});

}  // namespace seawall::report

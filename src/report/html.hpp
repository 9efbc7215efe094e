// What all parts of the page write with.
#pragma once

#include <string>
#include <string_view>

namespace seawall::report {

/// Stays text, in an element or in an attribute, whatever it holds.
std::string text(std::string_view raw);
/// For people: seven digits at most, and the thousands set apart.
std::string number(double value);

}  // namespace seawall::report

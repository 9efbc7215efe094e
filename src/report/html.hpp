// What all parts of the page write with.
#pragma once

#include <string>
#include <string_view>

namespace seawall::report {

/// Stays text, in an element or in an attribute, whatever it holds.
std::string text(std::string_view raw);
/// For people: four digits, or all before the point, with the thousands set apart.
std::string number(double value);
/// The same, but rounded up if `side` is 1 and down if it is -1, so that a bound stays one.
std::string rounded_toward(double side, double value);
/// With up to seven digits, for the ticks of an axis, which may lie close together.
std::string tick_label(double value);
/// A number with a unit, as markup.
std::string with_unit(const std::string& digits, std::string_view unit);

}  // namespace seawall::report

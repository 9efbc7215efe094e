// Rounding in decimal, for numbers that people read.
#pragma once

#include <fmt/format.h>

#include <charconv>
#include <memory>
#include <string>

namespace seawall {

/// To this many significant digits.
inline double with_digits(int digits, double value) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), value);
  return value;
}

}  // namespace seawall

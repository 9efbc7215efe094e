#include "report/html.hpp"

#include <fmt/format.h>

#include <cmath>

namespace seawall::report {
namespace {

constexpr int shown_digits = 4;

std::string with_digits(int count, double value) {
  if (std::isinf(value)) return value > 0 ? "∞" : "-∞";
  const bool long_whole = std::abs(value) >= std::pow(10, count - 1) && std::abs(value) < 1e15;
  std::string digits = long_whole ? fmt::format("{:.0f}", value) : fmt::format("{:.{}g}", value + 0.0, count);
  if (digits.find('e') != std::string::npos) return digits;
  const std::size_t first = value < 0 ? 1 : 0;
  for (std::size_t end = std::min(digits.size(), digits.find('.')); end > first + 3;) digits.insert(end -= 3, ",");
  return digits;
}

}  // namespace

std::string text(std::string_view raw) {
  std::string safe;
  for (const char letter : raw) {
    if (std::string_view("<>&\"'").find(letter) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += static_cast<unsigned char>(letter) < ' ' ? "�" : std::string(1, letter);
    }
  }
  return safe;
}

std::string number(double value) { return with_digits(shown_digits, value); }

std::string rounded_toward(double side, double value) {
  if (value == 0 || !std::isfinite(value)) return number(value);
  const double last_digit = std::min(1.0, std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - shown_digits));
  // The arithmetic's own rounding must not cost a whole digit.
  const double noise = 1e-9 * std::abs(value);
  return number(side * last_digit * std::ceil((side * value - noise) / last_digit));
}

std::string tick_label(double value) { return with_digits(7, value); }

std::string with_unit(const std::string& digits, std::string_view unit) {
  if (unit.empty()) return digits;
  const std::size_t sign = digits.starts_with('-') ? 1 : 0;
  const bool leads = unit == "$" || unit == "€" || unit == "£" || unit == "¥";
  return leads ? std::string(digits).insert(sign, unit) : digits + " " + text(unit);
}

}  // namespace seawall::report

#include "report/html.hpp"

#include <fmt/format.h>

#include <cmath>

namespace seawall::report {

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

std::string number(double value) {
  if (std::isinf(value)) return value > 0 ? "∞" : "-∞";
  const bool long_whole = std::abs(value) >= 1e6 && std::abs(value) < 1e15;
  std::string digits = long_whole ? fmt::format("{:.0f}", value) : fmt::format("{:.7g}", value + 0.0);
  if (std::abs(value) < 1e4 || digits.find('e') != std::string::npos) return digits;
  const std::size_t first = value < 0 ? 1 : 0;
  for (std::size_t end = std::min(digits.size(), digits.find('.')); end > first + 3;) digits.insert(end -= 3, ",");
  return digits;
}

}  // namespace seawall::report

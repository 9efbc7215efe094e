#include "io/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <memory>

#include "model/model_data.hpp"

namespace seawall {
namespace {

// Not a number unless the text spells one, and infinite if that is out of range either way.
double parsed(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  if (error == std::errc::invalid_argument || end != last || !std::isfinite(value)) return NAN;
  return error == std::errc() ? value : INFINITY;
}

// What is too small for a double is 0, and the largest double may have been rounded up.
std::optional<double> nearest_double(std::string_view text) {
  constexpr int largest_power = std::numeric_limits<double>::max_exponent10;
  const std::string_view digits = text.substr(0, text.find_first_of("eE"));
  const double power = digits.size() < text.size() ? parsed(text.substr(digits.size() + 1)) : 0;
  const auto place = [&](const char* letters) {
    return static_cast<double>(std::min(digits.size(), digits.find_first_of(letters)));
  };
  if (power + place(".") - place("123456789") < 0) return 0;
  const double factor = parsed(digits);
  if (power == largest_power && std::abs(factor) <= 2) return std::copysign(std::numeric_limits<double>::max(), factor);
  return std::nullopt;
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return result;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> words_of(std::string_view text, std::size_t most) {
  std::vector<std::string_view> words;
  while (words.size() < most && !(text = trimmed(text)).empty()) {
    words.emplace_back(text.begin(), std::ranges::find_if(text, is_space));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::vector<std::string_view> words_of_line(std::string_view text, const std::string& file, int line) {
  std::vector<std::string_view> words = words_of(text, most_parts + 1);
  if (words.size() > most_parts)
    refuse_at(file, line, fmt::format("this line has more than the limit of {} words; break it", most_parts));
  return words;
}

std::optional<double> to_number(std::string_view text) {
  const double value = parsed(text);
  if (std::isnan(value)) return std::nullopt;
  return std::isinf(value) ? nearest_double(text) : value;
}

}  // namespace seawall

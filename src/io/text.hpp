// Lines, words and numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seawall {

/// Any control character counts as one.
inline bool is_space(char letter) { return static_cast<unsigned char>(letter) <= ' '; }
inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string lowercase(std::string_view text);
std::string_view trimmed(std::string_view text);
/// The parts between spaces. They point into `text`.
std::vector<std::string_view> words_of(std::string_view text);
/// The finite number that the whole text spells.
std::optional<double> to_number(std::string_view text);

/// Calls `visit(line, number)` for each line.
template <class Visit>
void each_line(std::string_view text, const Visit& visit) {
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    visit(line, number);
  }
}

}  // namespace seawall

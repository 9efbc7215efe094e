// Lines, words and numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seawall {

/// The most cells in a row, or words in a line that is split into words. Each takes far more memory than its text.
inline constexpr std::size_t most_parts = std::size_t{1} << 20U;

/// Any control character counts as one.
inline bool is_space(char letter) { return static_cast<unsigned char>(letter) <= ' '; }
inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string lowercase(std::string_view text);
std::string_view trimmed(std::string_view text);
/// The parts between spaces, up to the given count. They point into `text`.
std::vector<std::string_view> words_of(std::string_view text, std::size_t most = most_parts);
/// All of them. Throws InputError if there are too many.
std::vector<std::string_view> words_of_line(std::string_view text, const std::string& file, int line);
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

// The one place where files become text.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seawall {

/// The file's contents without a byte-order mark, and with `\n` for every kind of line end.
std::string read_text(const std::filesystem::path& path);

std::string lowercase(std::string_view text);
std::string_view trimmed(std::string_view text);
/// The parts between any of the separators, without the empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);
/// The finite number that the whole text spells.
std::optional<double> to_number(std::string_view text);

}  // namespace seawall

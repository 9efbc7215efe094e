// The one place where files become text.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace seawall {

inline constexpr std::size_t longest_line = std::size_t{1} << 28U;

/// UTF-8 with `\n` for every kind of line end, from UTF-8, UTF-16, UTF-32 or Windows-1252. Typographic spaces and
/// minus signs become plain ones. `file` is the name that messages give it.
std::string decoded(std::string_view bytes, const std::string& file, std::size_t longest = longest_line);

/// Takes the bytes that are not UTF-8 for Windows-1252, and changes nothing else.
std::string as_utf8(std::string_view bytes);

/// A name as it comes out of a cell of a decoded table.
std::string plain_name(std::string_view name);

/// Reads, unpacks and decodes.
std::string read_text(const std::filesystem::path& path);

/// Whether the text holds only printable characters that decoding leaves as they are.
bool is_plain_text(std::string_view text);

}  // namespace seawall

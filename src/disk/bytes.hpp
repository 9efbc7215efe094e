// The bytes of a file, which may be gzipped.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace seawall {

/// The most bytes that a file may hold, packed or unpacked.
inline constexpr std::size_t largest_file = std::size_t{1} << 30U;

/// Throws InputError for a file that cannot be read, or is too large.
std::string read_bytes(const std::filesystem::path& path, std::size_t most = largest_file);

/// Bytes that are not gzip come back as they are. `file` is the name that messages give them.
std::string unpacked(std::string bytes, const std::string& file, std::size_t most = largest_file);
std::string gzipped(std::string_view text);

}  // namespace seawall

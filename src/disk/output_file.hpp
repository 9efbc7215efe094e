#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seawall {

/// A file that is known to be writable before a long solve, and replaced whole or not at all after it. A stream
/// that is open already, such as /dev/stdout, is added to.
class OutputFile {
 public:
  /// Throws InputError if the path cannot be written, or is one of the others that the run reads or writes.
  explicit OutputFile(const std::filesystem::path& path, const std::vector<std::string>& others = {});
  /// Throws std::system_error, and then the old file is as it was.
  void write(std::string_view text) const;

 private:
  std::filesystem::path path_;
  /// Where the text goes first. The path itself for a device or a pipe, which cannot be replaced.
  std::filesystem::path draft_;
  std::optional<int> descriptor_;
};

/// The open descriptor of this process that the path names, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_named(const std::filesystem::path& path);

/// Throws InputError if the output is one of the others, under any name.
void keep_apart(const std::filesystem::path& output, const std::vector<std::string>& others);

}  // namespace seawall

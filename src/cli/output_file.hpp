#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace seawall::cli {

/// A file that is known to be writable before a long solve, and replaced whole or not at all after it.
class OutputFile {
 public:
  /// Throws InputError if the path cannot be written, or is one of the inputs.
  OutputFile(const std::filesystem::path& path, const std::vector<std::string>& inputs);
  void write(const std::string& text) const;

 private:
  std::filesystem::path path_;
  /// Where the text goes first. The path itself for a device or a pipe, which cannot be replaced.
  std::filesystem::path draft_;
};

}  // namespace seawall::cli

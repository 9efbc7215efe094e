#pragma once

#include "disk/output_file.hpp"

namespace seawall {

/// An output file that is gzipped if its name ends in `.gz`.
class TextFile {
 public:
  /// As OutputFile, and refuses the ending of another packer. `endings` are those that the message suggests.
  TextFile(const std::filesystem::path& path, const char* endings, const std::vector<std::string>& others = {});

  /// In lower case, and without `.gz`.
  [[nodiscard]] const std::string& plain_name() const { return plain_name_; }
  void write(std::string_view text) const;

 private:
  std::string plain_name_;
  bool packed_;
  OutputFile file_;
};

}  // namespace seawall

// How a model's names and declarations stand in a file that we write.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

/// Rows get distinct names. If the format cannot hold some name, such as `New York`, the file declares `@escaped`
/// and has `New%20York`.
struct Spelling {
  Spelling(const ModelData& model, bool (*can_hold)(std::string_view), char comment_mark);

  std::vector<std::string> variables;
  std::vector<std::string> rows;
  std::string objective;
  /// The comment lines that say what is what.
  std::string declarations;
};

std::string unescaped(std::string_view name);

}  // namespace seawall

// A model file as it was read, before its declarations say which stage each variable and row belongs to.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/model_data.hpp"
#include "seawall/files.hpp"

namespace seawall {

struct DraftVariable {
  std::string name;
  Domain domain{};
  /// Where its bounds are given, or else where it first appears.
  int line = 0;
};

struct Comment {
  std::string text;
  int line;
};

struct Draft {
  /// Adds the variable if the name is new.
  int column(std::string_view name, int line);

  std::string file;
  std::vector<DraftVariable> variables{};
  std::unordered_map<std::string, int> column_by_name{};
  std::vector<ModelRow> rows{};
  ModelRow objective{};
  bool maximizes = false;
  std::vector<Comment> comments{};
};

/// Applies the declarations in the draft's comments, and the given ones.
Model declare_stages(Draft draft, const Declarations& given);

/// `*` stands for any text, and `?` for any one character.
bool matches(std::string_view pattern, std::string_view name);

}  // namespace seawall

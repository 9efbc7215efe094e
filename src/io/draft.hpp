// A model file as it was read, before its declarations say which stage each variable and row belongs to.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"
#include "seawall/files.hpp"

namespace seawall {

struct DraftVariable {
  /// Keeps the bounds that are narrower.
  void make_binary();

  std::string name;
  Domain domain{};
  Stage stage = Stage::first_stage;
  bool determined = false;
  std::optional<double> nominal{};
  /// Where its bounds are given, or else where it first appears.
  int line = 0;
  /// Whether the file gives that bound.
  bool has_lower = false;
  bool has_upper = false;
};

struct DraftRow : ModelRow {
  /// Otherwise the owner follows from the stages of its variables.
  bool owner_is_declared = false;
};

struct Comment {
  std::string text;
  int line;
};

struct Draft {
  /// Adds the variable if the name is new.
  int column(std::string_view name, int line);
  /// Sets the sides that are given. Refuses to wipe out an earlier bound, and warns if one is widened.
  void bound(int column, std::optional<double> lower, std::optional<double> upper, int line);
  /// Keeps a comment if it may be a declaration.
  void comment(std::string_view text, int line);
  void warn(int line, const std::string& message) { warnings.push_back(located(file, line, message)); }

  std::string file;
  std::vector<DraftVariable> variables{};
  NameMap<int> column_by_name{};
  std::vector<DraftRow> rows{};
  ModelRow objective{};
  bool maximizes = false;
  std::vector<Comment> comments{};
  std::vector<std::string> warnings{};
  /// The names of the variables that were no more than a way to write a constant or a range.
  NameSet folded{};
};

/// Applies the declarations in the draft's comments, and the given ones. `exact` has whole names in place of patterns.
Model declare_stages(Draft draft, const Declarations& given, const Declarations& exact = {});

}  // namespace seawall

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "seawall/model.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// Patterns that add to a file's own `@uncertain`, `@recourse`, `@set` and `@robust` lines.
/// `*` and `?` are wildcards; all else is literal.
struct Declarations {
  std::vector<std::string> uncertain{};
  std::vector<std::string> recourse{};
  std::vector<std::string> set{};
  std::vector<std::string> robust{};
};

/// Reads an LP file. Throws InputError, with `FILE:LINE`.
Model read(const std::filesystem::path& path, const Declarations& declarations = {});

/// Reads the values of one stage of a model from a result file, a solver's `.sol` file or a `name,value` table.
Values read_values(const std::filesystem::path& path, const Model& model, Stage stage);

/// The text of an LP file that reads back as the same model. Throws InputError for a name that LP files cannot hold.
std::string to_lp(const Model& model);

/// The text of a result file.
std::string to_json(const Result& result);

}  // namespace seawall

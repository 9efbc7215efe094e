#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

/// As the public `read_values`, and adds a note if the values are those of a result's candidate.
Values read_values(const std::filesystem::path& path, const Model& model, Stage stage, std::vector<std::string>& notes);

/// The same for a scenario. It may leave out the variables which only shape the set, and those that `rest` has values
/// for. A path that is no file may be the values themselves, as in `cut_3 = 1; cut_7 = 1`.
Values read_scenario(const std::filesystem::path& path, const Model& model, const Values& rest,
                     std::vector<std::string>& notes);

/// The same, without those of the `optional` names that it leaves out.
Values read_partial_scenario(const std::filesystem::path& path, const Model& model,
                             const std::vector<std::string>& optional, std::vector<std::string>& notes);

/// For a caller that takes two things from one file. A pipe can be read only once.
std::string text_of_values(const std::filesystem::path& path);

/// What `read_policy` makes of a file's text.
std::optional<Policy> policy_in_result(std::string_view text, const std::string& file, const ModelData& model);

/// What `read_values` makes of a file's text.
Values values_in(std::string_view text, const std::string& file, const ModelData& model, Stage stage,
                 std::vector<std::string>& notes);

}  // namespace seawall

#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

/// As the public `read_values`, and adds a note if the values are those of a result's candidate.
Values read_values(const std::filesystem::path& path, const Model& model, Stage stage, std::vector<std::string>& notes);

/// The same for a scenario that may leave out the variables which only shape the set.
Values read_nominal_scenario(const std::filesystem::path& path, const Model& model, std::vector<std::string>& notes);

/// What `read_values` makes of a file's text.
Values values_in(std::string_view text, const std::string& file, const ModelData& model, Stage stage,
                 std::vector<std::string>& notes);

}  // namespace seawall

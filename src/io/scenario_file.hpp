// A table of scenarios, as spreadsheets save it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

/// What `read_scenarios` makes of a file's text. The notes say which columns and rows are not scenario data.
ScenarioTable scenarios_in(std::string_view text, const std::string& file, const ModelData& model,
                           std::vector<std::string>& notes);

}  // namespace seawall

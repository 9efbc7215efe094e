#pragma once

#include <string>
#include <string_view>

#include "model/model_data.hpp"

namespace seawall {

/// What `read_values` makes of a file's text.
Values values_in(std::string_view text, const std::string& file, const ModelData& model, Stage stage);

}  // namespace seawall

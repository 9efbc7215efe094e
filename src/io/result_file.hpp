#pragma once

#include <string_view>

#include "seawall/files.hpp"

namespace seawall {

/// Undoes `to_json` for a result of this model, apart from the statistics.
Result result_from_json(std::string_view text, const Model& model);

}  // namespace seawall

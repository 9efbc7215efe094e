#pragma once

#include <string_view>

#include "seawall/files.hpp"

namespace seawall {

/// Undoes `to_string`. Any other word gives `stalled`.
Status status_named(std::string_view word);

/// Undoes `to_json` for a result of this model, apart from the statistics. The summary of a table of scenarios is
/// worked out afresh from its rows, and a scenario may also hold names that are not variables.
Result result_from_json(std::string_view text, const Model& model);

}  // namespace seawall

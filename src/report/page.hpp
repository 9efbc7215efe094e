#pragma once

#include "report/listing.hpp"
#include "seawall/model.hpp"

namespace seawall::report {

/// As `to_html`. `derived` has the ranges, given the result's decision, of names in `worst_case` that are no variables.
std::string page(const Model& model, const Result& result, const Ranges& derived = {});

}  // namespace seawall::report

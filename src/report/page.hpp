#pragma once

#include "model/model_data.hpp"
#include "report/listing.hpp"
#include "seawall/files.hpp"

namespace seawall::report {

/// What a caller knows of names in the scenarios that are no variables.
struct Derived {
  /// Given the result's decision.
  Ranges ranges{};
  /// The variables behind them, which the page leaves out.
  NameSet hidden{};
};

/// As `to_html`.
std::string page(const Model& model, const Result& result, const ReportOptions& options, const Derived& derived);

}  // namespace seawall::report

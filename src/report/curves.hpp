// Draws the variables that run over time. Each function gives nothing if there are none.
#pragma once

#include "report/listing.hpp"

namespace seawall::report {

/// The series of one family share a chart.
std::string curves(const Values& values);
/// Each series has its own chart, inside the band of its ranges.
std::string curves_in_bands(const Values& scenario, const Ranges& ranges);
/// The series in which two plans differ.
std::string curves_of_both(const Values& nominal, const Values& robust);

}  // namespace seawall::report

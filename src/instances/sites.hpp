#pragma once

#include <string_view>

#include "seawall/facility.hpp"

namespace seawall {

/// What `read_sites` makes of a file's text.
std::vector<Site> sites_in(std::string_view text, const std::string& file, const SiteColumns& columns);

}  // namespace seawall

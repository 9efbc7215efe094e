// The headings of an LP file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace seawall {

enum class LpSection : std::uint8_t { minimize, maximize, rows, bounds, generals, binaries, unsupported, end };

/// The section that one or two words in lower case would head.
std::optional<LpSection> lp_section(const std::string& words);

inline bool lists_integers(LpSection section) {
  return section == LpSection::generals || section == LpSection::binaries;
}

}  // namespace seawall

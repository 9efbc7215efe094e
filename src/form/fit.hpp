#pragma once

#include <cstdint>

namespace seawall {

/// How a model stands to the one that it is made from, and so which of its findings hold for that one.
enum class Fit : std::uint8_t { relaxation, restriction, exact };

inline bool passes_bounds(Fit fit) { return fit != Fit::restriction; }
inline bool passes_guarantees(Fit fit) { return fit != Fit::relaxation; }

}  // namespace seawall

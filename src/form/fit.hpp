#pragma once

#include <cstdint>

namespace seawall {

/// How a linear model stands to the curved one that it is fitted to. A relaxation's bound holds for that model, and so
/// does a restriction's guarantee.
enum class Fit : std::uint8_t { relaxation, restriction };

}  // namespace seawall

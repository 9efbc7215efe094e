// On two threads, two loops race. The rival takes over the affine rule and the decision against the box, while the
// leader leans on Benders cuts where they suit.
#pragma once

#include <cstdint>

namespace seawall {

enum class LoopRole : std::uint8_t { alone, leader, rival };

}  // namespace seawall

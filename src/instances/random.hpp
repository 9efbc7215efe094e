#pragma once

#include <cstdint>
#include <random>

namespace seawall {

/// The same numbers on every platform, which the standard's distributions do not promise.
class Random {
 public:
  explicit Random(std::uint32_t seed) : engine_(seed) {}
  double between(double least, double most) { return least + (most - least) * static_cast<double>(engine_()) / 0x1p32; }

 private:
  std::mt19937 engine_;
};

}  // namespace seawall

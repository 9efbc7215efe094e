#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace seawall {

/// Where a bound lies from the optimum, in the model's own sense.
enum class Side : std::uint8_t { lower, upper };

/// One of the bounds of the paper's section 2.
struct Bound {
  std::string name;
  Side side = Side::lower;
  /// Proven, even where time ran out. Empty if the bound does not exist or was not reached.
  std::optional<double> value{};
  double seconds = 0;
  /// Why there is no value, or what the value leaves out or rests on.
  std::string note{};
};

}  // namespace seawall

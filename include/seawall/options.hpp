#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace seawall {

/// Where a solve stands. `bound` and `objective` mean what they do in a Result.
struct Progress {
  int iteration = 0;
  /// True once for each iteration, at its end. The other calls are signs of life.
  bool iteration_ended = false;
  std::string activity;
  std::optional<double> bound;
  std::optional<double> objective;
  double seconds = 0;
};

enum class Method : std::uint8_t {
  exact,
  /// Section 5.2 of the paper, for integer recourse: both bounds are proven, but they need not meet.
  approximate,
};

struct Options {
  /// Stop when |objective - bound| <= gap * max(1, |objective|).
  double gap = 1e-4;
  /// In seconds.
  std::optional<double> time_limit{};
  std::optional<int> iteration_limit{};
  /// 0 takes all cores.
  int threads = 0;
  Method method = Method::exact;
  /// Called after each iteration and several times a second in between. Returning false stops the solve, with the
  /// status `interrupted`.
  std::function<bool(const Progress&)> progress{};
};

}  // namespace seawall

// The time of a run, its limit, and the phases that it goes into.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>

#include "seawall/result.hpp"

namespace seawall {

enum class Phase : std::uint8_t { preparation, master, polish, search, proof };

class Clock {
 public:
  explicit Clock(double limit) : deadline_(limit) {}

  /// Since the solve began, with the runs before a checkpoint.
  [[nodiscard]] double seconds() const;
  [[nodiscard]] double deadline() const { return deadline_; }
  /// Shortens the time limit.
  void stop_within(double seconds_from_now) { deadline_ = std::min(deadline_, seconds() + seconds_from_now); }
  /// The limit counts from the resumption.
  void resume_after(double earlier_seconds);

  void enter(Phase phase);
  [[nodiscard]] const char* phase_name() const;
  /// The phase, as a progress line says it.
  [[nodiscard]] const char* activity() const;
  void add_times(Values& statistics);

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double earlier_seconds_ = 0;
  double deadline_;
  Phase phase_ = Phase::preparation;
  double phase_start_ = 0;
  std::array<double, 5> spent_{};
};

}  // namespace seawall

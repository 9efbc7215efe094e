// Tells when a method that could go on for ever has ceased to gain: it has doubled its effort for next to nothing.
#pragma once

#include "model/algebra.hpp"
#include "tuning/constants.hpp"

namespace seawall {

class Patience {
 public:
  explicit Patience(double least_effort) : least_effort_(least_effort) {}

  /// After a turn that took this effort, with the bounds that the method is trying to bring together.
  void note(double effort, Interval bounds) {
    effort_ += effort;
    const double scale = at_gain_.finite() ? at_gain_.width() : std::max(1.0, std::abs(bounds.lower));
    const double least = std::max(tuning::multistage::least_gain * scale, tolerance);
    const bool is_first = std::isinf(at_gain_.lower) && std::isfinite(bounds.lower);
    if (!is_first && !(bounds.lower > at_gain_.lower + least) && !(bounds.upper < at_gain_.upper - least)) return;
    at_gain_ = bounds;
    effort_at_gain_ = effort_;
  }

  [[nodiscard]] bool is_lost() const { return effort_ > least_effort_ + 2 * effort_at_gain_; }

 private:
  static constexpr double tolerance = 1e-9;

  double least_effort_;
  double effort_ = 0;
  double effort_at_gain_ = 0;
  Interval at_gain_{.lower = -infinity, .upper = infinity};
};

}  // namespace seawall

// A task of several solves, which share one time limit, one progress callback and one request to stop.
#pragma once

#include <string>

#include "engine/clock.hpp"
#include "seawall/options.hpp"

namespace seawall {

/// It must outlive the options that it gives out.
class Steps {
 public:
  explicit Steps(Options options);
  Steps(const Steps&) = delete;
  Steps& operator=(const Steps&) = delete;
  ~Steps() = default;

  /// For the solve whose bounds the user follows. It may take this share of the time that is left.
  Options main_step(double share = 1);
  /// For any other solve. It shows only signs of life, and takes no checkpoint, insight or iteration limit.
  Options side_step(double share = 1);
  /// For a short solve that completes the result. It gets a second, even after a stop.
  Options closing_step();

  /// What the signs of life say from now on.
  void describe(std::string activity) { activity_ = std::move(activity); }
  /// It also shows a sign of life.
  bool may_go_on();
  [[nodiscard]] Status stop_reason() const { return interrupted_ ? Status::interrupted : Status::time_limit; }
  /// A step that begins after an interruption has no time, and so takes the time limit for the reason.
  [[nodiscard]] Status true_reason(Status status) const {
    return status == Status::time_limit ? stop_reason() : status;
  }
  [[nodiscard]] double seconds() const { return clock_.seconds(); }

 private:
  bool report(const Progress& progress);
  bool show_life();

  Options options_;
  Clock clock_;
  std::string activity_;
  double last_report_ = -infinity;
  bool interrupted_ = false;
};

}  // namespace seawall

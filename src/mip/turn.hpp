#pragma once

#include <chrono>

#include "mip/solver.hpp"

namespace seawall {

/// A technique at work, until this goes out of scope. What a turn within it takes and gives counts for both.
///
///     if (const Turn turn{solver, "aggregation"}) ...
class Turn {
 public:
  Turn(const Solver& solver, Technique technique);
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn();

  /// False if the technique is turned off. Then nothing is counted.
  explicit operator bool() const { return is_on_; }
  [[nodiscard]] double effort() const { return solver_->effort() - first_effort_; }
  [[nodiscard]] bool has_raised_bound() const { return tally_.bounds > 0; }

  /// Counts a gain for the turns that are under way on this thread.
  static void credit(double Tally::* gain);

 private:
  const Solver* solver_;
  Technique technique_;
  bool is_on_;
  double first_effort_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Tally tally_{.turns = 1};
  Turn* outer_ = nullptr;
};

/// For a technique whose effort cannot be told apart from the step that it is in. False if it is turned off.
inline bool count_use(const Solver& solver, Technique technique) { return static_cast<bool>(Turn(solver, technique)); }

}  // namespace seawall

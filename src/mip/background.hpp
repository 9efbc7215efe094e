// Work on a second thread, with a solver of its own. It shares nothing with the first but what it is given.
#pragma once

#include <chrono>
#include <future>

#include "mip/solver.hpp"

namespace seawall {

class Background {
 public:
  /// The work begins after `delay` seconds. Its solver asks `seconds_left`, on that thread.
  Background(const Solver& solver, double delay, std::function<double()> seconds_left,
             std::function<void(Solver&)> work);
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() { finish(); }

  /// False if the solver allows no second thread, or none can start.
  [[nodiscard]] bool has_begun() const { return solver_.has_value(); }
  /// Whether the work ends within so many seconds. If so, this throws what the work threw.
  bool ends_within(double seconds);
  /// Stops the work, and waits for it. After this, what it wrote may be read.
  void finish();

 private:
  std::promise<void> stop_;
  std::shared_future<void> stopped_ = stop_.get_future();
  std::optional<Solver> solver_;
  std::future<void> running_;
};

/// Shares the jobs between this thread and a second one, if there may be one. The first job is this thread's.
void share_out(const std::vector<std::function<void(Solver&)>>& jobs, Solver& solver);

/// Does `own` on this thread and `other` on a second one, or afterwards if none can start. `other` solves with `twin`,
/// which stops when `solver` does.
void side_by_side(Solver& solver, const std::function<void()>& own, Solver& twin, const std::function<void()>& other);

}  // namespace seawall

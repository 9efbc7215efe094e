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

  /// False if the solver allows no second thread.
  [[nodiscard]] bool has_begun() const { return solver_.has_value(); }
  [[nodiscard]] bool is_done() const;
  /// Stops the work, and waits for it. After this, or once it is done, what it wrote may be read.
  void finish();

 private:
  std::promise<void> stop_;
  std::shared_future<void> stopped_ = stop_.get_future();
  std::optional<Solver> solver_;
  std::future<void> running_;
};

}  // namespace seawall

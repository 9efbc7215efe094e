// A worker is one way to narrow the gap. It takes turns with the others, and all that it finds goes to the board.
#pragma once

namespace seawall {

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  virtual ~Worker() = default;

  /// The least effort that is worth a turn. Infinite while it has nothing to do.
  [[nodiscard]] virtual double needs() const = 0;
  /// Works for about `budget` of effort, or less.
  virtual void work(double budget) = 0;
};

}  // namespace seawall

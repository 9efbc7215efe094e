// A solver and its twins, each of which works on a thread of the pool. Member 0 is the solver itself, on this thread.
#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <limits>

#include "mip/solver.hpp"

namespace seawall {

class Team {
 public:
  using Job = std::function<void(std::size_t member)>;

  static constexpr std::size_t all = std::numeric_limits<std::size_t>::max();

  /// It has as many members as the solver may have threads, up to `most`. The twins ask `seconds_left` on their
  /// threads.
  explicit Team(
      Solver& solver, std::size_t most = all, const std::function<double()>& seconds_left = [] { return infinity; });
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team() { stop(); }

  [[nodiscard]] std::size_t size() const { return 1 + twins_.size(); }
  Solver& operator[](std::size_t member) { return member == 0 ? *solver_ : twins_[member - 1]; }
  /// While a prover holds them, the loops on other threads wait.
  [[nodiscard]] std::unique_lock<std::mutex> claim_cores() const;
  void wait_for_cores() const { const std::scoped_lock lock(solver_->pool_->cores); }

  /// Every member does its job, on this thread if it gets no other. A fault or a stop of one ends them all.
  void run(const Job& job);

  /// The twins begin their jobs after `delay` seconds, unless they get no thread.
  void start(const Job& job, double delay);
  /// Throws what a job that has ended threw.
  void check();
  /// Ends the jobs at their next solve, and waits for them.
  void stop();

 private:
  Solver* solver_;
  std::atomic<bool> is_stopped_ = false;
  std::promise<void> wake_;
  std::deque<Solver> twins_;
  /// One for each twin, while jobs are under way.
  std::vector<std::future<void>> running_;
};

}  // namespace seawall

#include "mip/background.hpp"

#include <atomic>
#include <system_error>

#include "mip/polling.hpp"
#include "mip/thread.hpp"

namespace seawall {
namespace {

using Seconds = std::chrono::duration<double>;

// How long a thread waits for another before it asks whether to stop.
constexpr double moment = 0.01;

template <class Future>
bool is_ready(const Future& future, double within = 0) {
  return future.wait_for(Seconds(within)) == std::future_status::ready;
}

// Not valid if no thread can start.
std::future<void> try_to_start(std::function<void()> work) {
  try {
    return start_thread(std::move(work));
  } catch (const std::system_error&) {
    return {};
  }
}

}  // namespace

Background::Background(const Solver& solver, double delay, std::function<double()> seconds_left,
                       std::function<void(Solver&)> work)
    : solver_(solver.twin([stopped = stopped_, seconds_left = std::move(seconds_left)] {
        return is_ready(stopped) ? 0 : seconds_left();
      })) {
  if (!solver_) return;
  running_ = try_to_start([&own = *solver_, stopped = stopped_, delay, work = std::move(work)] {
    const Polling polling(own);
    if (!is_ready(stopped, delay)) work(own);
  });
  if (!running_.valid()) solver_.reset();
}

bool Background::ends_within(double seconds) {
  if (running_.valid() && is_ready(running_, seconds)) running_.get();
  return !running_.valid();
}

void Background::finish() {
  if (!is_ready(stopped_)) stop_.set_value();
  if (running_.valid()) running_.wait();
}

void share_out(const std::vector<std::function<void(Solver&)>>& jobs, Solver& solver) {
  std::atomic<std::size_t> taken = 1;
  const auto work = [&](Solver& own) {
    for (std::size_t next = taken++; next < jobs.size(); next = taken++) jobs[next](own);
  };
  Background second(solver, 0, [] { return infinity; }, work);
  jobs.at(0)(solver);
  work(solver);
  while (!second.ends_within(moment)) solver.stop_if_due();
}

void side_by_side(Solver& solver, const std::function<void()>& own, Solver& twin, const std::function<void()>& other) {
  const auto is_stopped = std::make_shared<std::atomic<bool>>(false);
  twin.seconds_left_ = [is_stopped] { return *is_stopped ? 0 : infinity; };
  std::future<void> running = try_to_start(other);
  if (!running.valid()) {
    twin.seconds_left_ = solver.seconds_left_;
    own();
    other();
    return;
  }
  try {
    own();
    while (!is_ready(running, moment)) solver.stop_if_due();
  } catch (...) {
    *is_stopped = true;
    running.wait();
    *is_stopped = false;
    throw;
  }
  running.get();
}

}  // namespace seawall

#include "mip/background.hpp"

#include <atomic>

namespace seawall {
namespace {

using Seconds = std::chrono::duration<double>;

template <class Future>
bool is_ready(const Future& future, double within = 0) {
  return future.wait_for(Seconds(within)) == std::future_status::ready;
}

}  // namespace

Background::Background(const Solver& solver, double delay, std::function<double()> seconds_left,
                       std::function<void(Solver&)> work)
    : solver_(solver.twin([stopped = stopped_, seconds_left = std::move(seconds_left)] {
        return is_ready(stopped) ? 0 : seconds_left();
      })) {
  if (!solver_) return;
  running_ = std::async(std::launch::async, [&own = *solver_, stopped = stopped_, delay, work = std::move(work)] {
    if (!is_ready(stopped, delay)) work(own);
  });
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
  constexpr double moment = 0.01;
  while (!second.ends_within(moment)) solver.stop_if_due();
}

}  // namespace seawall

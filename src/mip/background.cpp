#include "mip/background.hpp"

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
  // What it throws stays in the future: it is only ever a help.
  running_ = std::async(std::launch::async, [&own = *solver_, stopped = stopped_, delay, work = std::move(work)] {
    if (!is_ready(stopped, delay)) work(own);
  });
}

bool Background::is_done() const { return !running_.valid() || is_ready(running_); }

void Background::finish() {
  if (!is_ready(stopped_)) stop_.set_value();
  if (running_.valid()) running_.wait();
}

}  // namespace seawall

#include "mip/team.hpp"

#include <chrono>
#include <utility>

#include "mip/polling.hpp"

namespace seawall {
namespace {

template <class Future>
bool is_ready(const Future& future, double within_seconds) {
  return future.wait_for(std::chrono::duration<double>(within_seconds)) == std::future_status::ready;
}

}  // namespace

Team::Team(Solver& solver, std::size_t most, const std::function<double()>& seconds_left) : solver_(&solver) {
  while (size() < std::min<std::size_t>(most, solver.threads_)) {
    std::optional<Solver> twin = solver.twin([this, seconds_left] { return is_stopped_ ? 0 : seconds_left(); });
    if (!twin) return;
    twins_.push_back(std::move(*twin));
  }
}

std::unique_lock<std::mutex> Team::claim_cores() const {
  return twins_.empty() ? std::unique_lock<std::mutex>() : std::unique_lock(solver_->pool_->cores);
}

void Team::run(const Job& job) {
  // How long this thread waits for another before it asks whether to stop.
  constexpr double moment = 0.01;
  try {
    start(job, 0);
    job(0);
    for (std::size_t twin = 0; twin < running_.size(); ++twin) {
      if (!running_[twin].valid()) job(twin + 1);
      while (running_[twin].valid() && !is_ready(running_[twin], moment)) solver_->stop_if_due();
    }
    check();
  } catch (...) {
    stop();
    throw;
  }
}

void Team::start(const Job& job, double delay) {
  is_stopped_ = false;
  running_.clear();
  running_.reserve(twins_.size());
  wake_ = {};
  const std::shared_future<void> woken = wake_.get_future();
  for (std::size_t member = 1; member < size(); ++member) {
    running_.push_back(solver_->pool_->start([this, job, member, woken, delay] {
      const Polling polling((*this)[member]);
      if (!is_ready(woken, delay)) job(member);
    }));
  }
}

void Team::check() {
  for (std::future<void>& job : running_) {
    if (job.valid() && is_ready(job, 0)) job.get();
  }
}

void Team::stop() {
  if (!is_stopped_.exchange(true)) wake_.set_value();
  for (const std::future<void>& job : running_) {
    if (job.valid()) job.wait();
  }
}

}  // namespace seawall

#include "mip/thread_pool.hpp"

#include <system_error>
#include <utility>

#include "mip/thread.hpp"

namespace seawall {

ThreadPool::~ThreadPool() {
  {
    const std::scoped_lock lock(guard_);
    is_closing_ = true;
  }
  changed_.notify_all();
  threads_.clear();
}

std::future<void> ThreadPool::start(std::function<void()> work) try {
  std::packaged_task<void()> task(std::move(work));
  std::future<void> done = task.get_future();
  const std::scoped_lock lock(guard_);
  if (idle_ == waiting_.size()) {
    threads_.reserve(threads_.size() + 1);
    threads_.push_back(start_thread([this] { serve(); }));
    ++idle_;
  }
  waiting_.push_back(std::move(task));
  changed_.notify_one();
  return done;
} catch (const std::system_error&) {
  return {};
}

void ThreadPool::serve() {
  for (std::unique_lock lock(guard_);; ++idle_) {
    changed_.wait(lock, [&] { return is_closing_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    std::packaged_task<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    --idle_;
    lock.unlock();
    task();
    lock.lock();
  }
}

}  // namespace seawall

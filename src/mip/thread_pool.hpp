// The threads of a solve. They start when they are first needed, and then wait for more work.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <vector>

namespace seawall {

class ThreadPool {
 public:
  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// The work begins at once. The future is not valid if no thread can start.
  std::future<void> start(std::function<void()> work);

  /// While a prover holds this, the other threads' loops wait and leave it their cores.
  std::mutex cores;

 private:
  void serve();

  std::mutex guard_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<void()>> waiting_;
  std::size_t idle_ = 0;
  bool is_closing_ = false;
  std::vector<std::future<void>> threads_;
};

}  // namespace seawall

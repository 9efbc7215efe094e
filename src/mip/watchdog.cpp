#include "mip/watchdog.hpp"

#include <chrono>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

#include "mip/thread.hpp"

namespace seawall {
namespace {

using namespace std::chrono_literals;

bool ends_within(const std::future<void>& work, std::chrono::milliseconds time) {
  return work.wait_for(time) == std::future_status::ready;
}

// The process waits for these as it exits, before the solver's own statics go.
void leave_behind(std::future<void> work) {
  static std::mutex guard;
  static std::vector<std::future<void>> stragglers;
  const std::scoped_lock lock(guard);
  std::erase_if(stragglers, [](const std::future<void>& old) { return ends_within(old, 0ms); });
  stragglers.push_back(std::move(work));
}

}  // namespace

bool run_watched(std::function<void()> work, const std::function<bool()>& keep_going,
                 const std::function<void()>& ask_to_stop) {
  std::future<void> running = start_thread(std::move(work));
  while (!ends_within(running, 20ms)) {
    if (keep_going()) continue;
    ask_to_stop();
    if (ends_within(running, 500ms)) break;
    leave_behind(std::move(running));
    return false;
  }
  running.get();
  return true;
}

}  // namespace seawall

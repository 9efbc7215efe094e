// The one way to start a thread. No work depends on getting one.
#pragma once

#include <functional>
#include <future>

namespace seawall {

/// Throws std::system_error if no thread can start, or if a cap on memory leaves too little room for one.
std::future<void> start_thread(std::function<void()> work);

}  // namespace seawall

#include "mip/thread.hpp"

#include <system_error>
#include <utility>

#include "mip/memory.hpp"

namespace seawall {

std::future<void> start_thread(std::function<void()> work) {
  if (!has_room_for_thread()) throw std::system_error(std::make_error_code(std::errc::not_enough_memory));
  return std::async(std::launch::async, [work = std::move(work)] {
    prepare_for_failed_allocation();
    work();
  });
}

}  // namespace seawall

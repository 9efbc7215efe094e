#include "mip/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <exception>
#include <new>
#include <utility>

namespace seawall {
namespace {

constexpr std::size_t megabyte = 1U << 20U;
constexpr std::size_t stack_needed = megabyte;

rlim_t limit_of(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

bool has_room_for(std::size_t bytes) {
  void* room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

// Any other has its whole stack from the start.
bool has_growing_stack() {
#ifdef __linux__
  return gettid() == getpid();
#else
  return false;
#endif
}

[[gnu::noinline]] void grow_stack() {
  std::array<volatile char, stack_needed> frame;
  frame.front() = 0;
}

bool& wants_uncaught() {
  thread_local bool wanted = false;
  return wanted;
}

[[noreturn]] void on_failed_allocation() {
  if (wants_uncaught()) throw FailedAllocation();  // NOLINT(bugprone-std-exception-baseclass): as intended
  throw std::bad_alloc();
}

}  // namespace

bool is_memory_capped() { return limit_of(RLIMIT_AS) != RLIM_INFINITY || limit_of(RLIMIT_DATA) != RLIM_INFINITY; }

// glibc maps 128 MB to place a thread's heap. Without one it maps a page for each allocation, and crashes if one of its
// own fails.
bool has_room_for_thread() {
  constexpr std::size_t stack_and_heap = (8 + 128) * megabyte;
  return !is_memory_capped() || has_room_for(stack_and_heap);
}

void prepare_for_failed_allocation() {
  thread_local bool is_prepared = false;
  if (is_prepared) return;
  // In a module that is loaded late, as Python's is, the first use of a thread's exceptions allocates.
  static_cast<void>(std::current_exception());
  // A stack that cannot grow is a segmentation fault.
  if (is_memory_capped() && has_growing_stack() && limit_of(RLIMIT_STACK) > 2 * stack_needed) {
    if (!has_room_for(stack_needed)) throw std::bad_alloc();
    grow_stack();
  }
  is_prepared = true;
}

UncaughtAllocations::UncaughtAllocations(bool wanted) : before_(std::exchange(wants_uncaught(), wanted)) {
  if (std::get_new_handler() == nullptr) std::set_new_handler(on_failed_allocation);
}

UncaughtAllocations::~UncaughtAllocations() { wants_uncaught() = before_; }

}  // namespace seawall

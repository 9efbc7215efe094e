// What it takes to survive a failed allocation, as under `ulimit -v`.
#pragma once

namespace seawall {

/// Whether the system limits the memory of this process.
bool is_memory_capped();

/// Whether a cap leaves room for the stack and the heap of one more thread.
bool has_room_for_thread();

/// Takes now what this thread would need later and could not do without: its stack, and the means to throw.
void prepare_for_failed_allocation();

/// Not a std::exception, so it passes the handlers of a library that would catch std::bad_alloc and go on.
struct FailedAllocation {};

/// While it lasts, `new` fails on this thread with FailedAllocation, or with `false` as usual. It has no effect in a
/// program that has a new-handler of its own.
class UncaughtAllocations {
 public:
  explicit UncaughtAllocations(bool wanted);
  UncaughtAllocations(const UncaughtAllocations&) = delete;
  UncaughtAllocations& operator=(const UncaughtAllocations&) = delete;
  ~UncaughtAllocations();

 private:
  bool before_;
};

}  // namespace seawall

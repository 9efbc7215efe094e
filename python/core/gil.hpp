// The ways from C++ into Python, safe on a daemon thread while Python exits.
//
// Before version 3.14, Python ends such a thread with pthread_exit as soon as it asks for the GIL. That unwinds the
// stack, which aborts the process at a `catch (...)` or a `noexcept`, and frees Python's objects without the GIL. So
// the thread is held where it left C++ until the process ends, as later versions do themselves.
#pragma once

#include <nanobind/nanobind.h>

#include <utility>

namespace seawall::python {

namespace nb = nanobind;

/// Lets other threads run Python meanwhile.
class WithoutGil {
 public:
  WithoutGil();
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();
};

/// Takes back the GIL if this thread gave it up. It is only for a thread that came from Python, as that of a solve did.
class WithGil {
 public:
  WithGil();
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil();

 private:
  bool was_released_;
};

nb::object call_with(nb::handle function, const nb::tuple& arguments);

/// Any code in Python may give up the GIL and ask for it again, so it is called only through this.
template <class... Arguments>
nb::object call(nb::handle function, Arguments&&... arguments) {
  return call_with(function, nb::make_tuple(std::forward<Arguments>(arguments)...));
}

}  // namespace seawall::python

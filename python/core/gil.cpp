#include "gil.hpp"

#include <unistd.h>

namespace seawall::python {
namespace {

// Null while this thread holds the GIL. PyGILState_Ensure would look it up in a runtime that may be gone.
PyThreadState*& released_state() {
  thread_local PyThreadState* state = nullptr;
  return state;
}

// Python's functions throw nothing, so what is caught is the unwinding by pthread_exit.
template <class Step>
auto held_at_exit(const Step& step) {
  try {
    return step();
  } catch (...) {
    for (;;) pause();
  }
}

void release_gil() { released_state() = PyEval_SaveThread(); }

void retake_gil() {
  held_at_exit([] { PyEval_RestoreThread(std::exchange(released_state(), nullptr)); });
}

}  // namespace

WithoutGil::WithoutGil() { release_gil(); }

WithoutGil::~WithoutGil() { retake_gil(); }

WithGil::WithGil() : was_released_(released_state() != nullptr) {
  if (was_released_) retake_gil();
}

WithGil::~WithGil() {
  if (was_released_) release_gil();
}

nb::object call_with(nb::handle function, const nb::tuple& arguments) {
  PyObject* answer = held_at_exit([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (answer == nullptr) throw nb::python_error();
  return nb::steal(answer);
}

}  // namespace seawall::python

// Long arithmetic that has no solver at hand, as in making a model's standard form, must hear a stop too.
#pragma once

#include <cstddef>

namespace seawall {

class Solver;

/// While it lasts, `poll_before` on this thread asks this solver.
class Polling {
 public:
  explicit Polling(const Solver& solver);
  Polling(const Polling&) = delete;
  Polling& operator=(const Polling&) = delete;
  ~Polling();

 private:
  const Solver* before_;
};

/// For a step of about so many operations. Throws Stopped if the time is up, unless the step is too short to ask.
void poll_before(std::size_t operations);

}  // namespace seawall

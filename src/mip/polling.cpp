#include "mip/polling.hpp"

#include <utility>

#include "mip/solver.hpp"

namespace seawall {
namespace {

const Solver*& polled_solver() {
  thread_local const Solver* solver = nullptr;
  return solver;
}

}  // namespace

Polling::Polling(const Solver& solver) : before_(std::exchange(polled_solver(), &solver)) {}

Polling::~Polling() { polled_solver() = before_; }

void poll_before(std::size_t operations) {
  constexpr std::size_t long_step = 2000;
  if (operations >= long_step && polled_solver() != nullptr) polled_solver()->stop_if_due();
}

}  // namespace seawall

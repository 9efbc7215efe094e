#include "mip/turn.hpp"

#include <utility>

namespace seawall {
namespace {

Turn*& innermost_turn() {
  thread_local Turn* turn = nullptr;
  return turn;
}

}  // namespace

Turn::Turn(const Solver& solver, Technique technique)
    : solver_(&solver), technique_(technique), is_on_(solver.uses(technique)), first_effort_(solver.effort()) {
  if (!is_on_) return;
  solver.statistics->open(technique.name);
  outer_ = std::exchange(innermost_turn(), this);
}

Turn::~Turn() {
  if (!is_on_) return;
  innermost_turn() = outer_;
  tally_.effort = effort();
  tally_.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  solver_->statistics->add(technique_.name, tally_);
}

void Turn::credit(double Tally::* gain) {
  for (Turn* turn = innermost_turn(); turn != nullptr; turn = turn->outer_) ++(turn->tally_.*gain);
}

}  // namespace seawall

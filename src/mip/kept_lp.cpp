#include "mip/kept_lp.hpp"

#include "mip/effort.hpp"

namespace seawall {

KeptLp::KeptLp(Program lp, Solver& solver)
    : program(std::move(lp)),
      solver_(&solver),
      keeper_(program.columns.empty() ? nullptr : solver.backend_->keeper()),
      size_(static_cast<double>(program.size())) {}

Solution KeptLp::solve(bool decisive) {
  if (keeper_) {
    const double seconds = solver_->seconds_left_();
    if (seconds <= 0) throw Stopped();
    Solution warm = solver_->call(*keeper_, program, {}, {.seconds = seconds});
    solver_->charge(effort_of_kept(size_).after(warm.iterations));
    if (warm.solved() || (warm.outcome == Outcome::infeasible && !decisive)) return warm;
    if (warm.outcome == Outcome::failed) keeper_ = solver_->backend_->keeper();
  }
  return solver_->solve(program, {.decisive = decisive});
}

}  // namespace seawall

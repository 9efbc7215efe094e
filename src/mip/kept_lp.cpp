#include "mip/kept_lp.hpp"

#include "mip/certificate.hpp"
#include "mip/huge_bounds.hpp"
#include "mip/turn.hpp"

namespace seawall {

KeptLp::KeptLp(Program lp, Solver& solver)
    : program(std::move(lp)),
      solver_(&solver),
      keeper_(program.columns.empty() ? nullptr : solver.backend_->keeper()),
      size_(static_cast<double>(program.size())),
      trust_(Tableau::fits(program.rows.size(), program.columns.size()) && count_use(solver, "tableau") ? 30 : 0) {}

void KeptLp::grow() {
  size_ = static_cast<double>(program.size());
  // A tableau would start from nothing.
  tableau_.reset();
  trust_ = 0;
  is_at_optimum_ = false;
  if (!keeper_ || !keeper_->may_grow()) keeper_ = solver_->backend_->keeper();
  solver_->charge(effort_of_lp(size_).at_start);
}

Effort KeptLp::effort(std::size_t rows, std::size_t columns, std::size_t size) {
  const auto entries = static_cast<double>(size);
  return Tableau::fits(rows, columns) ? effort_of_tableau(entries, rows, columns) : effort_of_kept(entries);
}

std::optional<Solution> KeptLp::solve_by_tableau() {
  Solution solution = (tableau_ ? *tableau_ : tableau_.emplace(program)).solve(program);
  solver_->charge(effort_of_tableau(size_, program.rows.size(), program.columns.size()).after(solution.iterations));
  const bool holds = certify(program, solution);
  trust_ = holds ? std::min(trust_ + 1, 100) : trust_ - 10;
  is_at_optimum_ = holds && solution.solved();
  if (holds) return solution;
  // Rounding errors add up from pivot to pivot.
  tableau_.reset();
  return std::nullopt;
}

std::optional<Solution> KeptLp::solve_nearby(std::span<const int> changed) {
  if (!is_at_optimum_) return std::nullopt;
  solver_->stop_if_due();
  Solution solution = tableau_.value().solve_nearby(program, changed);
  solver_->charge(effort_of_nearby(size_, program.rows.size() + program.columns.size()).after(solution.iterations));
  return certify(program, solution) ? std::optional(std::move(solution)) : std::nullopt;
}

std::optional<Solution> KeptLp::solve_warm(bool decisive) {
  const double seconds = solver_->seconds_left();
  if (seconds <= 0) throw Stopped();
  if (std::optional<Solution> found = trust_ > 0 ? solve_by_tableau() : std::nullopt) return found;
  Solution warm = solver_->call(*keeper_, program, {}, {.seconds = seconds});
  solver_->charge(effort_of_kept(size_).after(warm.iterations));
  if (warm.solved() || (warm.outcome == Outcome::infeasible && !decisive)) return warm;
  if (warm.outcome == Outcome::failed) keeper_ = solver_->backend_->keeper();
  return std::nullopt;
}

Solution KeptLp::solve(bool decisive) {
  is_at_optimum_ = false;
  std::optional<Solution> warm = keeper_ ? solve_warm(decisive) : std::nullopt;
  if (warm && !rests_on_huge_bound(program, warm->values)) return std::move(*warm);
  is_at_optimum_ = false;
  return solver_->solve(program, {.decisive = decisive});
}

}  // namespace seawall

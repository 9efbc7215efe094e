#include "master/exceptions.hpp"

#include <utility>

#include "mip/implied_bounds.hpp"
#include "tuning/constants.hpp"

namespace seawall {

ExceptionBranches::ExceptionBranches(Program& program, const std::vector<Linear>& exceptions, double cutoff,
                                     Solver& solver) {
  if (exceptions.empty() || cutoff == infinity) return;
  Program relaxed = program;
  relaxed.relax();
  // From an optimal basis the dual simplex can stop at the cutoff. Proving infeasibility may take it minutes.
  const Solution root = solver.solve(relaxed);
  const double expensive = root.solved() ? std::lerp(root.objective, cutoff, tuning::master::expensive) : cutoff;
  int failures = 0;
  for (const Linear& binds : exceptions) {
    if (binds.terms.empty() || failures == tuning::master::most_failures) continue;
    const int column = binds.terms.front().column;
    relaxed.columns[column].lower = 1;
    const double bound = solver.solve(relaxed, {.cutoff = cutoff, .decisive = true, .basis = &root.basis}).bound;
    relaxed.columns[column].lower = 0;
    if (bound < cutoff) ++failures;
    if (bound < std::min(expensive, cutoff)) continue;
    Branch& branch = branches_.emplace_back(bound);
    if (bound < cutoff) {
      branch.program = program;
      branch.program.columns[column].lower = 1;
    }
    program.columns[column].upper = relaxed.columns[column].upper = 0;
  }
  std::ranges::stable_sort(branches_, {}, &Branch::bound);
}

Solution ExceptionBranches::complete(Solution best, Request request, std::optional<double> budget, Solver& solver) {
  for (auto& [bound, program] : branches_) {
    request.cutoff = std::min(request.cutoff, best.bound);
    if (bound < request.cutoff && add_implied_bounds(program, solver))
      bound = std::max(bound, solver.solve(program.relaxed(), {.decisive = true}).bound);
    if (bound >= request.cutoff) {
      best.bound = std::min(best.bound, bound);
      continue;
    }
    request.needs_point = request.needs_point && best.values.empty();
    Solution other = budget ? solver.solve_within(*budget, program, request) : solver.solve(program, request);
    const double least = std::min(best.bound, std::max(bound, other.bound));
    const bool stopped = best.outcome == Outcome::stopped || other.outcome == Outcome::stopped;
    if (other.objective < best.objective) best = std::move(other);
    best.bound = least;
    if (stopped) best.outcome = Outcome::stopped;
  }
  return best;
}

}  // namespace seawall

#include "tasks/cost_unit.hpp"

namespace seawall {
namespace {

// Infinite until both bounds are known. Unless terms cancel, an objective below the least of them is as good as zero.
double size_of_objective(const Run& run, const Iteration& bounds) {
  return std::max({1.0, std::abs(bounds.objective.value_or(infinity)), std::abs(bounds.bound.value_or(infinity)),
                   run.care().cancelling.empty() ? run.units().cost_sizes().lower : 0});
}

}  // namespace

std::optional<double> better_cost_unit(const Run& run, Iteration bounds) {
  const double assumed = run.care().largest_cost_unit;
  // A proof may never come at a scale where the MIP solver sees nothing, so a candidate will do the first time.
  if (!bounds.objective && run.result.candidate && assumed == infinity) bounds.objective = run.result.candidate->value;
  // So will the bound alone, if it is lost in the tolerances and the candidate pays a steep penalty.
  const double size_of_bound = size_of_objective(run, {.bound = bounds.bound, .objective = bounds.bound});
  if (assumed == infinity && !run.has_decision() && run.units().of_cost() > tolerance::huge * size_of_bound) {
    return size_of_bound;
  }
  const double size = size_of_objective(run, bounds);
  const bool is_too_coarse = run.units().of_cost() > 100 * size;
  // Then that candidate has misled, and the penalty is paid after all.
  const bool is_too_fine = size < infinity && std::min(size, run.lower() * run.units().of_cost()) > 1000 * assumed;
  return is_too_coarse || is_too_fine ? std::optional(size) : std::nullopt;
}

std::optional<double> cost_unit_after_stall(const Run& run, const Iteration& bounds) {
  const double assumed = run.care().largest_cost_unit;
  const double size = size_of_objective(run, bounds);
  const bool has_steep_cost = run.units().cost_sizes().upper > tolerance::huge * size;
  if (size == infinity) return std::nullopt;
  if (assumed == infinity ? has_steep_cost : size > 4 * assumed) return size;
  // Near an objective of zero the gap is absolute, and may be finer than the MIP solver's tolerance in these units.
  const double finest_unit = std::max(1.0, std::abs(bounds.objective.value_or(0)));
  const bool is_too_coarse = run.units().of_cost() > 1000 * finest_unit;
  return assumed == infinity && is_too_coarse ? std::optional(finest_unit) : std::nullopt;
}

}  // namespace seawall

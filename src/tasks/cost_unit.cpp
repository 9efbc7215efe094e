#include "tasks/cost_unit.hpp"

namespace seawall {
namespace {

// A unit of the cost that is off by this factor leaves the MIP solver too few digits.
constexpr double far_apart = 1000;

// Infinite until both bounds are known. Unless terms cancel, an objective below the least of them is as good as zero.
double size_of_objective(const Board& board, const Iteration& bounds) {
  return std::max({1.0, std::abs(bounds.objective.value_or(infinity)), std::abs(bounds.bound.value_or(infinity)),
                   board.care().cancelling.empty() ? board.units().cost_sizes().lower : 0});
}

}  // namespace

std::optional<double> better_cost_unit(const Board& board, Iteration bounds) {
  const double assumed = board.care().largest_cost_unit;
  // A proof may never come at a scale where the MIP solver sees nothing, so a candidate will do the first time.
  if (!bounds.objective && board.result.candidate && assumed == infinity)
    bounds.objective = board.result.candidate->value;
  // So will the bound alone, if it is lost in the tolerances and the candidate pays a steep penalty.
  const double size_of_bound = size_of_objective(board, {.bound = bounds.bound, .objective = bounds.bound});
  if (assumed == infinity && !board.has_decision() && board.units().of_cost() > tolerance::huge * size_of_bound) {
    return size_of_bound;
  }
  const double size = size_of_objective(board, bounds);
  const bool is_too_coarse = board.units().of_cost() > 100 * size;
  // Then that candidate has misled, and the penalty is paid after all.
  const bool is_too_fine =
      size < infinity && std::min(size, board.lower() * board.units().of_cost()) > far_apart * assumed;
  return is_too_coarse || is_too_fine ? std::optional(size) : std::nullopt;
}

std::optional<double> cost_unit_after_stall(const Board& board, const Iteration& bounds) {
  const double assumed = board.care().largest_cost_unit;
  const double size = size_of_objective(board, bounds);
  const bool has_steep_cost = board.units().cost_sizes().upper > tolerance::huge * size;
  if (size == infinity) return std::nullopt;
  if (assumed == infinity ? has_steep_cost : size > 4 * assumed) return size;
  // Near an objective of zero the gap is absolute, and may be finer than the MIP solver's tolerance in these units.
  const double finest_unit = std::max(1.0, std::abs(bounds.objective.value_or(0)));
  const bool is_too_coarse = board.units().of_cost() > far_apart * finest_unit;
  return assumed == infinity && is_too_coarse ? std::optional(finest_unit) : std::nullopt;
}

}  // namespace seawall

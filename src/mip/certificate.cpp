#include "mip/certificate.hpp"

namespace seawall {
namespace {

// The least that the objective, less the rows times their multipliers, can be within the columns' bounds.
double lagrangian_bound(const Program& lp, const Linear& objective, std::vector<double>& multipliers) {
  std::vector<double> reduced_costs(lp.columns.size());
  for (const Term& term : objective.terms) reduced_costs[term.column] += term.coefficient;
  double bound = objective.constant;
  for (std::size_t k = 0; k < lp.rows.size(); ++k) {
    if (!lp.rows[k].equation) multipliers[k] = std::max(multipliers[k], 0.0);
    if (multipliers[k] == 0) continue;
    bound -= multipliers[k] * lp.rows[k].body.constant;
    for (const Term& term : lp.rows[k].body.terms) reduced_costs[term.column] -= multipliers[k] * term.coefficient;
  }
  for (std::size_t k = 0; k < reduced_costs.size(); ++k) {
    const double end = reduced_costs[k] > 0 ? lp.columns[k].lower : lp.columns[k].upper;
    if (std::isfinite(end) || !(std::abs(reduced_costs[k]) <= tolerance::rounding)) bound += reduced_costs[k] * end;
  }
  return bound;
}

bool is_feasible(const Program& lp, const Point& point) {
  for (std::size_t k = 0; k < point.size(); ++k) {
    if (!(point[k] >= lp.columns[k].lower && point[k] <= lp.columns[k].upper)) return false;
  }
  return std::ranges::all_of(lp.rows, [&](const Relation& row) { return row.violation(point) <= tolerance::rounding; });
}

}  // namespace

bool certify(const Program& lp, Solution& solution) {
  if (solution.outcome == Outcome::infeasible) {
    double size = 0;
    for (const double multiplier : solution.duals) size += std::abs(multiplier);
    for (double& multiplier : solution.duals) multiplier /= size;
    return lagrangian_bound(lp, 0, solution.duals) > 10 * tolerance::margin;
  }
  if (!solution.solved() || !is_feasible(lp, solution.values)) return false;
  solution.bound = solution.objective = lp.objective.at(solution.values);
  const double gap = solution.objective - lagrangian_bound(lp, lp.objective, solution.duals);
  return std::abs(gap) <= tolerance::rounding / 10 * std::max(1.0, std::abs(solution.objective));
}

}  // namespace seawall

#include "mip/checked_point.hpp"

namespace seawall {

double checked_objective(const Program& program, const Solution& solution) {
  if (solution.values.size() != program.columns.size()) return infinity;
  if (solution.solved() && program.is_lp()) return solution.objective;
  Point point = solution.values;
  for (std::size_t column = 0; column < point.size(); ++column) {
    const auto [lower, upper, integer] = program.columns[column];
    point[column] = std::clamp(integer ? std::round(point[column]) : point[column], lower, upper);
  }
  const auto holds = [&](const Relation& row) {
    double size = 1;
    for (const auto& [column, coefficient] : row.body.terms) {
      // An integer is exact, so its big-M widens no tolerance.
      if (!program.columns[column].integer) size = std::max(size, std::abs(coefficient * point[column]));
    }
    return row.violation(point) <= tolerance::feasibility * size;
  };
  return std::ranges::all_of(program.rows, holds) ? program.objective.at(point) : infinity;
}

}  // namespace seawall

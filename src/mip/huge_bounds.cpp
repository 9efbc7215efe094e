#include "mip/huge_bounds.hpp"

#include <limits>

#include "mip/tolerances.hpp"

namespace seawall {

std::optional<Program> without_huge_bounds(const Program& program) {
  // From here on, a few roundings of the bound reach the solver's tolerance.
  constexpr double huge = tolerance::solver / (32 * std::numeric_limits<double>::epsilon());
  std::optional<Program> relaxed;
  for (std::size_t column = 0; program.nonconvex.empty() && column < program.columns.size(); ++column) {
    Domain domain = program.columns[column];
    if (domain.integer || !tolerance::is_huge(range(domain).width())) continue;
    const bool has_huge_lower = std::isfinite(domain.lower) && domain.lower < -huge;
    const bool has_huge_upper = std::isfinite(domain.upper) && domain.upper > huge;
    if (!has_huge_lower && !has_huge_upper) continue;
    if (has_huge_lower) domain.lower = -infinity;
    if (has_huge_upper) domain.upper = infinity;
    (relaxed ? *relaxed : relaxed.emplace(program)).columns[column] = domain;
  }
  return relaxed;
}

}  // namespace seawall

#include "mip/huge_bounds.hpp"

#include <limits>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// From here on, a few roundings of the bound reach the solver's tolerance.
constexpr double huge_bound = tolerance::solver / (32 * std::numeric_limits<double>::epsilon());

Domain relaxed(Domain domain) {
  if (domain.integer || !tolerance::is_huge(range(domain).width())) return domain;
  if (domain.lower < -huge_bound) domain.lower = -infinity;
  if (domain.upper > huge_bound) domain.upper = infinity;
  return domain;
}

}  // namespace

std::optional<Program> without_huge_bounds(const Program& program) {
  std::optional<Program> relaxation;
  for (std::size_t column = 0; program.nonconvex.empty() && column < program.columns.size(); ++column) {
    const Domain& given = program.columns[column];
    const Domain domain = relaxed(given);
    if (domain.lower == given.lower && domain.upper == given.upper) continue;
    (relaxation ? *relaxation : relaxation.emplace(program)).columns[column] = domain;
  }
  return relaxation;
}

bool rests_on_huge_bound(const Program& program, const Point& values) {
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (std::abs(values[column]) <= huge_bound) continue;
    const Domain& given = program.columns[column];
    const Domain domain = relaxed(given);
    if (values[column] <= given.lower && domain.lower < given.lower) return true;
    if (values[column] >= given.upper && domain.upper > given.upper) return true;
  }
  return false;
}

}  // namespace seawall

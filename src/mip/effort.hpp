// Effort is work in nominal seconds, worked out from a program's size and its simplex iterations. Budgets are set in
// effort and not in time, so that a solve on one thread takes the same steps on every machine.
#pragma once

#include <cmath>

#include "mip/backend.hpp"

namespace seawall {

struct Effort {
  [[nodiscard]] double after(std::int64_t iterations) const {
    return at_start + per_iteration * static_cast<double>(iterations);
  }

  double at_start;
  double per_iteration;
};

/// Of an LP that the back end has kept loaded.
inline Effort effort_of_kept(double size) {
  return {.at_start = 4e-5 + 4e-8 * size, .per_iteration = 3e-6 + 3e-9 * size};
}

/// Of an LP that must be loaded first.
inline Effort effort_of_lp(double size) {
  return {.at_start = 2e-4 + 5e-7 * size, .per_iteration = effort_of_kept(size).per_iteration};
}

inline Effort effort_of_tableau(double size, std::size_t rows, std::size_t columns) {
  const auto height = static_cast<double>(rows);
  const auto width = static_cast<double>(columns);
  return {.at_start = 4e-6 + 6e-9 * size, .per_iteration = 5e-7 + 6e-9 * (height + width) + 5e-11 * height * width};
}

/// Of an LP next to the tableau's own, with so many rows and columns.
inline Effort effort_of_nearby(double size, std::size_t variables) {
  return {.at_start = 2e-6 + 3e-9 * size, .per_iteration = 3e-7 + 4e-9 * static_cast<double>(variables)};
}

/// Of a pass that copies or presolves a form of this size.
inline double effort_of_copying(std::size_t size) { return 1e-6 * static_cast<double>(size); }

/// The interior point method takes no budget, so its whole effort is foreseen.
inline double effort_of_interior(double size) { return 1e-3 + 5e-7 * std::pow(size, 1.25); }

/// The simplex method takes a pivot or more for each row, and each pivot takes longer the more rows there are.
inline bool suits_interior_point(const Program& lp) {
  constexpr std::size_t many_rows = 12'000;
  return lp.rows.size() > many_rows && lp.is_lp();
}

inline Effort effort_of(const Program& program, const Request& request) {
  const auto size = static_cast<double>(program.size());
  const double pivot = effort_of_kept(size).per_iteration;
  if (!program.is_lp()) return {.at_start = 2e-3 + 5e-6 * size, .per_iteration = 5e-5 + 2 * pivot};
  return request.interior ? Effort{.at_start = effort_of_interior(size), .per_iteration = pivot} : effort_of_lp(size);
}

}  // namespace seawall

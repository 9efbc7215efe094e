// What one scenario says of binary decisions, in one row and with no copy of the recourse.
#pragma once

#include <cstdint>

#include "search/recourse.hpp"

namespace seawall {

/// For each x of the form: 0, 1, or open.
using Fixings = std::vector<std::int8_t>;
inline constexpr std::int8_t open_x = -1;

class BendersCut {
 public:
  /// From the duals at the scenario's own decision.
  BendersCut(const Form& form, const Scenario& scenario);

  /// The most and the least by which a decision with these fixings can break the cut, if it is to beat the cutoff.
  [[nodiscard]] Interval excess(const Fixings& fixings, double cutoff) const;
  /// That excess as a share of `most`, in the open x, which have the form's order. A change that mends the cut on its
  /// own is counted as doing no more than that, which makes the row far tighter.
  [[nodiscard]] Linear row(const Fixings& fixings, double most) const;
  [[nodiscard]] double row_at(const Fixings& fixings, double most, const Point& values) const;

 private:
  [[nodiscard]] double term(std::size_t k, double most, double value) const;

  /// Of the cost, or of the violation if the scenario leaves no response.
  double value_;
  bool is_of_cost_;
  Fixings decision_;
  /// What it gains if an x is changed. Minus infinity where that may take the scenario out of the set.
  std::vector<double> changes_;
};

}  // namespace seawall

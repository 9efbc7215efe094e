// A cut as rows of the master: the paper's OU, and the switch that turns it off.
#pragma once

#include <optional>

#include "master/parametric_lp.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// The binaries by which a cut departs from its plainest case.
struct Switches {
  /// Positive if the cut is off.
  Linear off{};
  /// Whether the LP's rows cannot be met, and for each row whether it holds the scenario back.
  std::vector<Linear> exceptions{};
};

class CuttingSet {
 public:
  /// An affine scenario takes an LP to find, and some sets have none.
  CuttingSet(const Form& form, Cut cut, Solver& solver, bool seeks_affine_scenario = true);

  /// Binds u to the scenario that a copy of the recourse must face. `binding` holds x.
  /// That scenario is within `margin` of U(x), or the cut is off and the master may pick any within u's bounds.
  Switches add_scenario(Program& program, Binding& binding, double margin) const;

  /// Whether some x can have a scenario that is outside U(x), but by less than `margin`.
  [[nodiscard]] bool rests_on(double margin) const { return least_violation_ < margin; }
  /// Whether the scenario itself is the cut.
  [[nodiscard]] bool is_scenario() const { return !lp_ && moving_.empty(); }
  [[nodiscard]] bool is_parametric() const { return lp_.has_value(); }
  [[nodiscard]] const Cut& cut() const { return cut_; }

 private:
  Switches add_ou(Program& program, Binding& binding, double margin) const;

  const Form* form_;
  Cut cut_;
  /// The u that are linear in x, so as to stay in U(x).
  std::vector<Definition> moving_;
  /// Empty where the scenario itself is the cut, or moves in that way.
  std::optional<ParametricLp> lp_;
  /// Derived bounds on the rows' multipliers, with which the rows are hard. Empty if they are penalised instead.
  std::optional<std::vector<double>> hard_rows_;
  double penalty_ = 0;
  double least_row_violation_ = 0;
  double least_violation_ = infinity;
};

}  // namespace seawall

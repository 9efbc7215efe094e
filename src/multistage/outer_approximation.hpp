// A period's program with its cost-to-go bounded from below, by cuts.
#pragma once

#include "multistage/period_lp.hpp"

namespace seawall {

/// `value + slopes * (state - at)`. The cost-to-go is no less, or else it is not positive at any feasible state.
struct StateCut {
  Point at;
  double value;
  Point slopes;
  bool is_for_feasibility = false;
};

class OuterApproximation {
 public:
  OuterApproximation(const MultistageForm& stages, int period, const std::vector<Linear>& sums, Solver& solver);

  /// Leaves out a cut that the others already reach at its state.
  void add(StateCut cut);

  PeriodLp lp;

 private:
  Linear cost_to_go_;
  std::vector<StateCut> cuts_;
};

}  // namespace seawall

// A period's program with its cost-to-go bounded from above. That is convex in the state, so between some points it
// is no more than the mix of their costs.
#pragma once

#include "multistage/period_lp.hpp"

namespace seawall {

class InnerApproximation {
 public:
  /// At a finite price for each unit, the state may leave the hull of the points. The value then bounds nothing.
  InnerApproximation(const MultistageForm& stages, int period, const std::vector<Linear>& sums, Solver& solver,
                     double price = infinity);

  void add(const Point& state, double cost);
  /// Not solved if no response reaches the hull.
  Solution solve(const Point& known);
  /// The same, but where the hull is out of reach, the response comes as near to it as it can.
  Solution solve_near_hull(const Point& known);

  PeriodLp lp;
  std::vector<Point> points;
  std::vector<double> costs;

 private:
  Solver* solver_;
  bool is_last_;
  /// The rows from here on are those of the states, and then that of the weights.
  std::size_t first_row_;
  std::vector<int> weights_;
  std::vector<int> ways_out_;
};

}  // namespace seawall

// The adversary's best scenario against some columns. Its duals mix the columns into the planner's best defence.
#pragma once

#include "methods/branch_and_price/pricing.hpp"

namespace seawall {

struct Mix {
  /// Of the cheapest column in that scenario.
  double cost = infinity;
  /// The scenario, and the columns' x and y in their mix.
  Point point{};
  /// The columns that have a weight, and those weights.
  Columns support{};
  std::vector<double> weights{};
};

/// The cost of the cheapest, and which it is. There is at least one.
std::pair<double, const Column*> cheapest_at(const Point& scenario, const Columns& columns);

class RestrictedMaster {
 public:
  RestrictedMaster(const Form& form, Solver& solver);

  /// Its LP starts with the columns that are cheapest at `near`, and takes in others as they are needed.
  Mix solve(const Columns& columns, const Point& near);
  /// For other columns.
  void clear() { listed_.clear(); }

 private:
  bool list_cheapest(const Columns& columns, const Point& scenario, double below);

  const Form* form_;
  Solver* solver_;
  Subproblem set_;
  Linear level_;
  Columns listed_;
};

}  // namespace seawall

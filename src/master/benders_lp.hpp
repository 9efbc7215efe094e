// The LP relaxation of a master with Benders cuts, for an LP recourse and a fixed set. The recourse's cost in one
// scenario is convex in x, so each cut holds for every decision, whole or not.
#pragma once

#include <deque>

#include "form/cut.hpp"
#include "search/recourse.hpp"

namespace seawall {

class BendersLp {
 public:
  struct Optimum {
    Point point;
    double cost;
    /// If not, the cost is the floor, and no bound.
    bool is_bounded;
  };

  /// It holds a copy of the recourse for the scenario, if there is one.
  BendersLp(const Form& form, const Point& scenario, Solver& solver);

  /// Empty if the branches leave no decision. The `floor` keeps an LP with too few cuts from being unbounded.
  std::optional<Optimum> solve(const std::vector<Branch>& branches, double floor);
  /// From the duals of the scenario's response.
  void add_cut(const Scenario& scenario);

 private:
  void add_row(Relation cut);
  bool bring_back_cuts(const Point& values);
  void set_aside_slack_cuts(const Point& values);

  const Form* form_;
  Solver* solver_;
  Subproblem master_;
  Linear cost_;
  Box box_;
  Basis basis_;
  /// For each cut, the solves since it was last tight. The cuts are the program's last rows.
  std::vector<int> ages_;
  std::deque<Relation> set_aside_;
};

}  // namespace seawall

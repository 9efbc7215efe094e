// A MIP that is solved again and again. If it is small, a plain branch and bound on a kept LP is often done before a
// general solver has set out. Where that keeps falling short, the back end takes over.
#pragma once

#include <array>
#include <tuple>

#include "mip/kept_lp.hpp"

namespace seawall {

class KeptMip {
 public:
  KeptMip(Program mip, Solver& solver);

  /// As Solver::solve, but with no duals.
  Solution solve(const Request& request);

  /// Its objective, its bounds and the sides of its rows may change. Its matrix may not.
  Program program;

 private:
  struct Average {
    [[nodiscard]] double mean() const { return total / count; }
    void add(double value) { std::tie(total, count) = std::pair(total + value, count + 1); }

    double total = 0;
    double count = 0;
  };

  bool branch(const Solution& node);
  bool try_child(const Solution& node, int column, bool up);
  bool take(Point values);
  void fix_by_reduced_costs(const Solution& node, std::vector<std::pair<int, Domain>>& undo);
  [[nodiscard]] std::optional<int> branching_column(const Point& values) const;
  [[nodiscard]] double threshold() const;

  Solver* solver_;
  KeptLp relaxation_;
  /// What branching down, or up, has gained for each unit that a column had to move.
  std::vector<std::array<Average, 2>> pseudocosts_;
  Average average_{.total = 1e-6, .count = 1};
  /// Of the solve at hand.
  Request request_;
  Solution best_;
  double end_ = 0;
  /// The effort of the back end's solves, and that of our own that came to nothing.
  Average of_back_end_{};
  double wasted_ = 0;
};

}  // namespace seawall

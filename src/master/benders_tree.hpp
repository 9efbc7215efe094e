// A second master, for a few binary decisions and an LP recourse: one branch and bound with Benders cuts. It holds no
// copy of the recourse, and a new scenario does not make it start again. It gives no bound until it is done.
#pragma once

#include <deque>
#include <memory>
#include <set>

#include "master/benders_cut.hpp"

namespace seawall {

class BendersTree {
 public:
  static bool suits(const Form& form);

  BendersTree(const Form& form, Solver& solver);

  /// Only its u count.
  void add_scenario(const Point& point) { scenarios_.push_front(point); }
  /// A decision that beats the cutoff in every scenario so far, with the worst of them. Empty once there is none, or
  /// once the solver's effort has reached `end`. With a higher cutoff than before, the tree starts again.
  Point next(double cutoff, double end);
  /// No decision costs less. Minus infinity while nodes are open.
  [[nodiscard]] double bound() const { return stack_.empty() ? std::min(cutoff_, least_left_) : -infinity; }

 private:
  struct Leaf {
    Fixings fixings;
    /// The cuts that could still bind at its parent, of the first `known`.
    std::shared_ptr<const std::vector<int>> cuts;
    std::size_t known = 0;
    /// The parent's solution.
    Point values;
  };

  struct LiveCut {
    int number;
    double most;
    double excess = 0;
  };

  [[nodiscard]] std::optional<std::vector<LiveCut>> live_cuts(const Leaf& leaf) const;
  bool solve_relaxation(Leaf& leaf, std::vector<LiveCut> cuts);
  Point try_decision(const Point& values, bool& is_cut);
  [[nodiscard]] bool is_in_set(const Point& point) const;
  void branch(Leaf leaf, const std::vector<LiveCut>& cuts);

  const Form* form_;
  Solver* solver_;
  Recourse recourse_;
  /// The one that last cut a decision off comes first.
  std::deque<Point> scenarios_;
  std::vector<BendersCut> cuts_;
  std::vector<Leaf> stack_;
  double cutoff_ = -infinity;
  /// The decisions that were given out, and those that were cut off, which rounding may bring back.
  std::set<Point> given_;
  std::set<Point> cut_off_;
  /// Of the decisions that were given out, and still beat the cutoff.
  double least_left_ = infinity;
};

}  // namespace seawall

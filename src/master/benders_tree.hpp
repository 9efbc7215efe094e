// A second master for an LP recourse: one branch-and-cut tree on x, for any mix of integer and continuous decisions. A
// new scenario does not start it again. It takes the node with the least bound, and dives from some of them.
#pragma once

#include "master/node_cuts.hpp"

namespace seawall {

class BendersTree {
 public:
  BendersTree(const Form& form, Solver& solver, std::unique_ptr<NodeCuts> cuts)
      : form_(&form), solver_(&solver), cuts_(std::move(cuts)) {}

  NodeCuts& cuts() { return *cuts_; }
  /// A new decision that no scenario so far refutes, with the worst of them. Empty if there is none, or no effort left.
  Point next(const NodeCuts::Wanted& wanted);
  /// No decision costs less.
  [[nodiscard]] double bound() const;

 private:
  void set_aside(Leaf leaf);
  bool take_best_node(double cutoff);
  void enter(Leaf leaf);
  void branch(Leaf parent, int column, double value);

  const Form* form_;
  Solver* solver_;
  std::unique_ptr<NodeCuts> cuts_;
  /// A heap. Those beyond the cutoff stay, since it may rise.
  std::vector<Leaf> open_{{}};
  std::optional<Leaf> node_;
  std::size_t leaves_ = 0;
  bool is_diving_ = true;
  int rounds_ = 0;
  int rounds_in_dives_ = 0;
};

}  // namespace seawall

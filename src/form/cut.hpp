#pragma once

#include <vector>

#include "form/form.hpp"
#include "mip/maximizer.hpp"
#include "mip/tolerances.hpp"

namespace seawall {

/// Tells the master: whatever x you choose, answer the scenario in U(x) that has this integer part and maximises
/// the goal. Feasibility and optimality cuts differ only in the duals that their pieces come from.
struct Cut {
  /// The decision that the cut was made at, and its worst case there.
  Point point;
  /// Minima of pieces in (x, u), to be summed. Without any, the scenario itself is the cut.
  std::vector<Minimum> goal{};
};

/// Whether they were made at the same decision and ask the same of a master, but for rounding.
bool are_same(const Cut& first, const Cut& second, const Form& form);

/// The form in which cuts are made: a unimodular set is a polytope there.
Form form_for_cuts(Form form);

/// An integer decision is held between these values.
struct Branch {
  int column;
  Interval values;
};

/// A leaf of the tree of branch and price.
struct Node {
  /// No decision in it costs less.
  double bound = -infinity;
  std::vector<Branch> branches{};
  /// Holds the scenario that gave the bound, if that is known.
  Point scenario{};
};

/// A range of a budget's multiplier, in the form's units.
struct Part {
  /// No solution with a multiplier in it costs less.
  double bound;
  Interval values;
};

/// All that a master has learnt.
struct MasterState {
  /// The same in other units, in which each column's value is `offsets` plus `factors` times the old one.
  [[nodiscard]] MasterState rescaled(const Point& offsets, const std::vector<double>& factors) const;

  std::vector<Cut> cuts{};
  /// Whether their points hold members of a fixed set. A static method keeps decisions there.
  bool has_fixed_scenarios = false;
  /// Whether a member of U(x) is among its variables, which enforces A1.
  bool witness = false;
  double margin = tolerance::margin;
  /// Whether it must be solved with no gap, for the loop to get on.
  bool exact_master = false;
  /// Of the box around a decision that nothing bounds yet.
  double radius = 16;
  /// 0 if the master looked for the optimum; from 1 on, which of the searches for any decision it served.
  int search = 0;
  /// The effort that it had been allowed.
  double budget = 0;
  /// The whole numbers of each decision that was polished.
  std::vector<Point> polished{};
  /// The latest points of the pool that are not among the cuts, oldest first.
  std::vector<Point> pool{};
  /// Together they hold every decision that may beat the incumbent. Empty before branch and price has begun.
  std::vector<Node> nodes{};
  /// The decisions and responses that its pricing has found.
  std::vector<Point> columns{};
  /// Together they cover the range of a budget's multiplier. Empty before the branching on that has begun.
  std::vector<Part> parts{};
};

/// The paper's LP(x, u_d, pieces) at the cut's own x, with the rows of the set as hard rows.
struct GoalProgram {
  GoalProgram(const Form& form, const Cut& cut);

  Program program;
  Binding binding;
  /// The value of each minimum of the goal, without its weight.
  std::vector<Linear> minima;
  /// The numbers of the set's rows in the program.
  std::vector<int> set_rows;
};

}  // namespace seawall

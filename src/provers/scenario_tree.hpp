// Branch and bound on the deviations. A node is a scenario, with the u that may still deviate below it. Two linear
// functions of those bound the cost: the losses of the node's own response, and, since the cost of an LP is convex, the
// plane through the points at which one u takes all of the budget that is left.
#pragma once

#include <array>

#include "provers/deviations.hpp"

namespace seawall {

class ScenarioTree {
 public:
  /// A MIP's best response is found to within `gap`.
  ScenarioTree(const Form& at_x, const Deviations& deviations, Solver& solver, double gap);

  /// Forgets all, and starts from the nominal scenario.
  void plant();
  /// Shares the other's open nodes, if this one has none.
  void take_half_of(ScenarioTree& other);
  /// Prunes what costs at most `level`, for about `budget` of effort. Stops at a scenario that costs more, and
  /// returns it.
  Point grow(double level, double budget);

  [[nodiscard]] bool is_done() const { return open_.empty(); }
  /// No scenario of this tree costs more.
  [[nodiscard]] double bound() const;
  /// How many deviations can add to the cost of the nominal response. Where they are few, so are the branches.
  [[nodiscard]] std::size_t width() const { return width_; }

 private:
  struct Step {
    int column;
    double share;
  };

  struct Subtree {
    std::vector<Step> steps{};
    /// The deviations that are still open, and the budget that is left for them.
    std::vector<int> columns{};
    double room = 0;
    /// The u that will take what the whole deviations leave of a weighted budget, or -1.
    int fractional = -1;
    double bound = infinity;
  };

  struct Slopes {
    int column;
    std::array<double, 2> losses;
  };

  class Knapsacks;

  [[nodiscard]] Scenario respond(const Point& point, double level, bool is_leaf);
  [[nodiscard]] std::vector<Slopes> slopes_at(const Subtree& node, const Scenario& here, double level);
  void branch(const Subtree& node, const Scenario& here, std::vector<Slopes> slopes, double level);
  void add_child(Subtree child, const Subtree& parent, const std::vector<int>& columns, double level);

  const Form* form_;
  const Deviations* deviations_;
  Solver* solver_;
  double gap_;
  bool is_lp_;
  Recourse recourse_;
  /// For each u, its steps that a branching has yet to come to.
  std::vector<int> unlisted_;
  std::vector<Subtree> open_;
  /// Of what has been visited or pruned.
  double highest_ = -infinity;
  std::size_t width_ = 0;
  /// For each depth, how often the plane may still fail. It does where a u cannot go beyond its
  /// bound, as with a line that fails twice.
  std::vector<int> patience_;
};

}  // namespace seawall

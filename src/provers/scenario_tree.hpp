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

 private:
  struct Step {
    int column;
    double share;
  };

  struct Subtree {
    std::vector<Step> steps{};
    /// The u that may still deviate, how many of them may go all the way, and how far one more.
    std::vector<int> columns{};
    int whole = 0;
    double fraction = 0;
    double bound = infinity;
  };

  struct Slopes {
    int column;
    std::array<double, 2> losses;
  };

  [[nodiscard]] Scenario respond(const Point& point, double level, bool is_leaf);
  [[nodiscard]] std::vector<Slopes> slopes_at(const Subtree& node, const Scenario& here, double level);
  void branch(const Subtree& node, const Scenario& here, std::vector<Slopes> slopes, double level);

  const Form* form_;
  const Deviations* deviations_;
  Solver* solver_;
  double gap_;
  bool is_lp_;
  Recourse recourse_;
  std::vector<Subtree> open_;
  /// Of what has been visited or pruned.
  double highest_ = -infinity;
  /// For each number of deviations left, how often the plane may still fail. It does where a u cannot go beyond its
  /// bound, as with a line that fails twice.
  std::vector<int> patience_;
};

}  // namespace seawall

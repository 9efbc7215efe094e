// Local search for a bad scenario. It proves nothing, but any scenario that it finds makes a valid cut.
#pragma once

#include <vector>

#include "search/recourse.hpp"

namespace seawall {

class Search {
 public:
  /// `at_x` is the form with x fixed and its set presolved. Large responses are solved to within `gap`.
  Search(const Form& at_x, Recourse& recourse, Solver& solver, double gap);

  /// Finds the best response to a member of the set, and remembers both.
  Scenario visit(const Point& point);
  /// Alternates between the set and the recourse's duals, from the scenario that maximises `direction`.
  void climb(Bilinear direction);
  /// Climbs from a point of the set's relaxation: from the nearest corner, and along the duals at the point itself.
  void climb_from(const Point& point);
  /// Climbs along the true change in cost as each u goes to either bound. Duals see only the next small step.
  void stride();

  [[nodiscard]] const Scenario& worst() const { return worst_; }
  [[nodiscard]] int visits() const { return static_cast<int>(visited_.size()); }

 private:
  const Form* form_;
  Recourse* recourse_;
  Solver* solver_;
  double gap_;
  Subproblem set_;
  Scenario worst_;
  /// The cost at which the last stride began.
  double last_stride_ = -infinity;
  std::vector<Scenario> visited_;
};

}  // namespace seawall

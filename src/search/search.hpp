// The scenarios that have been tried against one decision. This proves nothing, but any of them makes a valid cut.
#pragma once

#include <deque>

#include "search/recourse.hpp"
#include "search/set_lp.hpp"

namespace seawall {

/// The pieces of the scenarios that hurt before, newest first. Unlike a scenario, a piece leads into any U(x).
using ScenarioPool = std::deque<Bilinear>;

class Search {
 public:
  /// `at_x` is the form with x fixed and its set presolved. Large responses are solved to within `gap`.
  Search(const Form& form, const Form& at_x, Solver& solver, double gap);

  /// Finds the best response to a member of the set, and remembers both. Only the u of `at_x` need values.
  Scenario visit(Point point);
  /// The member of the set that maximises `direction`.
  Point farthest(const Bilinear& direction) { return set_.farthest(direction); }
  /// The vertex of the set that is most like the point.
  Point nearest_corner(const Point& point) { return farthest(nearness_to(point)); }
  /// Alternates between the set and the recourse's duals, from the scenario that maximises `direction`.
  void climb(Bilinear direction);
  /// Climbs from a point of the set's relaxation: from the nearest corner, and along the duals at the point itself.
  void climb_from(const Point& point);

  [[nodiscard]] const Scenario& worst() const { return worst_; }
  /// Where the climbs ended.
  [[nodiscard]] const std::vector<Scenario>& local_optima() const { return local_optima_; }
  [[nodiscard]] int visits() const { return visits_; }

  [[nodiscard]] const Form& form() const { return *form_; }
  [[nodiscard]] const Form& at_x() const { return *at_x_; }
  [[nodiscard]] double gap() const { return gap_; }
  [[nodiscard]] Solver& solver() const { return *solver_; }
  Recourse& recourse() { return recourse_; }

 private:
  [[nodiscard]] Linear nearness_to(const Point& point) const;

  const Form* form_;
  const Form* at_x_;
  Solver* solver_;
  double gap_;
  Recourse recourse_;
  SetLp set_;
  Scenario worst_;
  std::deque<Scenario> latest_;
  std::vector<Scenario> local_optima_;
  int visits_ = 0;
};

}  // namespace seawall

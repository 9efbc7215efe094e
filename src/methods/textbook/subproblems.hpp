// SP1 to SP3, and for integer recourse ISF and ISO, as the paper prints them.
#pragma once

#include <optional>

#include "form/cut.hpp"
#include "search/recourse.hpp"

namespace seawall::textbook {

struct WorstCase {
  /// Infinite if a scenario has no response.
  double guarantee = infinity;
  /// With one minimum as its goal, or none if the set does not depend on x.
  Cut cut;
};

class Subproblems {
 public:
  Subproblems(const Form& form, double big_m, Solver& solver);

  /// To within `accuracy`. Empty if the decision leaves the set empty.
  std::optional<WorstCase> solve(Point decision, double accuracy);

 private:
  struct Maximum {
    double bound;
    Point scenario;
  };

  Maximum inner_master(const Form& form, const std::vector<Point>& responses, double accuracy);
  std::optional<Cut> feasibility(const Point& start);
  WorstCase optimality(const Point& start, double accuracy);
  Cut correct(const Form& soft, const Form& hard, const Point& worst, std::vector<Point> responses, double enough);

  const Form* form_;
  double big_m_;
  Solver* solver_;
  /// The recourse with slacks as its only cost, and with slacks at the price of M.
  Form violation_;
  Form penalized_;
};

}  // namespace seawall::textbook

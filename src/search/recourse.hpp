// The planner's best response to one scenario: the paper's ISP, and the dual point or ray (SP3) that goes with it.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct Scenario {
  [[nodiscard]] bool defeats() const { return cost == infinity; }
  /// Whether it harms the planner more than `other`, by more than `step`.
  [[nodiscard]] bool beats(const Scenario& other, double step = 0) const;

  /// The decision, the scenario and the response; with no feasible response, the one that misses least.
  Point point{};
  /// Of all three stages. Infinite if there is no feasible response.
  double cost = -infinity;
  /// No response costs less. Below `cost` only by the gap of a large MIP.
  double least_cost = -infinity;
  /// What the nearest response misses its rows by.
  double violation = 0;
  /// A function of (x, u) that bounds from below the cost, or else the violation, of every response with the same
  /// integer part. It is exact at `point`, and leaves out the first stage's own cost.
  Bilinear piece{};
};

class Recourse {
 public:
  Recourse(const Form& form, Solver& solver) : form_(&form), solver_(&solver) {}

  /// To the x and u of `point`. A large MIP is solved to within `gap`.
  Scenario best_response(const Point& point, double gap = 0);
  /// The same with the integer recourse fixed at its values in `response`. It allows no leeway on the rows, so that
  /// a choice which the best response had to pass over is infeasible here too.
  Scenario response_with(const Point& point, const Point& response);

 private:
  Scenario respond(const Point& point, const std::vector<int>& free, double gap, double leeway);
  [[nodiscard]] Bilinear piece(Bilinear objective, const std::vector<Row>& rows, const std::vector<double>& duals,
                               const Point& point) const;

  const Form* form_;
  Solver* solver_;
  Basis cost_basis_;
  Basis slack_basis_;
};

/// Whether two points agree on the columns.
bool agree(const Point& first, const Point& second, const std::vector<int>& columns);

}  // namespace seawall

// The planner's best response to one scenario: the paper's ISP, and the dual point or ray (SP3) that goes with it.
#pragma once

#include <array>
#include <memory>

#include "search/relaxed_response.hpp"
#include "search/response_lp.hpp"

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
  /// For the search, where there is no feasible response: the cost with a price on missing each row, and its piece.
  std::optional<double> priced_cost{};
  Bilinear priced_piece{};

  [[nodiscard]] const Bilinear& uphill() const { return priced_cost ? priced_piece : piece; }
};

/// What a scenario costs with the integer recourse as it is, and with a price on missing a row if that must be.
struct Estimate {
  double cost;
  bool feasible;
  Point point{};
};

/// Thrown when some scenario lets the recourse gain without end.
struct UnboundedRecourse : std::exception {
  /// Does nothing unless the form has a y that could be the cause.
  static void throw_if_possible(const Form& form);

  explicit UnboundedRecourse(int factor) : column(factor) {}
  /// A y with no bound that multiplies a u.
  int column;
};

class Recourse {
 public:
  /// `blamed` is as in ResponseLp. Pieces that blame x are best for moving u, and the other way round.
  Recourse(const Form& form, Solver& solver, Stage blamed = Stage::first_stage)
      : form_(&form), solver_(&solver), blamed_(blamed) {}

  /// To the x and u of `point`. A large MIP is solved to within `gap`.
  Scenario best_response(const Point& point, double gap = 0);
  /// Far quicker than the best one, where the recourse is a hard MIP. Empty if there is none.
  Point any_response_below(const Point& point, double level);
  /// From the relaxation. Empty unless it is within the gap of that, or costs at most the level.
  std::optional<Scenario> respond_by_rounding(const Point& point, double gap, double level = -infinity);
  /// False too if the budget runs out first.
  bool has_no_response_below(const Point& point, double level, double most_effort);
  /// The best with the integer recourse fixed at its values in `response`. It allows no leeway on the rows, so that
  /// a choice which the best response had to pass over is infeasible here too.
  Scenario response_with(const Point& point, const Point& response);
  /// The cost alone, with the integer recourse of `point`. Infinite if the solver finds no response.
  double cost_at(const Point& point);
  /// The point need not lie in the set.
  Estimate estimate(const Point& point);
  /// Gives a scenario that defeats the decision its priced cost.
  void add_price(Scenario& scenario);
  /// The effort that one more estimate is likely to take.
  double usual_effort() { return lp(Slack::none).usual_effort(); }

  /// After this much effort on a large MIP, `best_response` settles for the best that it has.
  double budget = infinity;

 private:
  ResponseLp& lp(Slack slack);
  Scenario respond_by_lp(const Point& point, double leeway);
  Scenario respond_by_mip(const Point& point, double gap);
  Scenario cheapest(const Point& point, const std::vector<Row>& rows, double slack, Request request);
  Scenario nearly_feasible(const Point& point, double violation, double gap);
  [[nodiscard]] Scenario served(Point point, const Solution& solution, const std::vector<Row>& rows) const;
  [[nodiscard]] Scenario defeated(Point point, const Solution& miss, const std::vector<Row>& sides) const;
  [[nodiscard]] Bilinear piece(Bilinear objective, const std::vector<Row>& rows, const std::vector<double>& duals,
                               const Point& point) const;

  const Form* form_;
  Solver* solver_;
  Stage blamed_;
  std::array<std::optional<ResponseLp>, 3> lps_;
  std::unique_ptr<RelaxedResponse> relaxed_;
  /// How much more often rounding has failed than it has served.
  int misses_ = 0;
};

/// Whether two points agree on the columns.
bool agree(const Point& first, const Point& second, const std::vector<int>& columns);

}  // namespace seawall

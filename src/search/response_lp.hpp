// An LP over the continuous y that stays in the solver, while the decision, the scenario and the integer y move.
#pragma once

#include <cstdint>
#include <optional>

#include "form/form.hpp"
#include "mip/kept_lp.hpp"

namespace seawall {

/// What may make up for a row that the response misses.
enum class Slack : std::uint8_t {
  none,
  /// One slack relaxes all rows, and is the objective.
  least,
  /// Each row has its own, at a high price that is added to the cost.
  priced,
};

class ResponseLp {
 public:
  ResponseLp(const Form& form, Slack slack, Solver& solver);

  Solution solve_at(const Point& point);
  /// The point with the solution's response in it.
  [[nodiscard]] Point with_response(Point point, const Solution& solution) const;
  /// Those that a solution's duals belong to.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

 private:
  void build(const Point& point);

  const Form* form_;
  Slack slack_;
  Solver* solver_;
  std::vector<Row> rows_;
  /// For each column, its place in the LP, or -1.
  std::vector<int> places_;
  std::vector<int> free_;
  /// The part of each row that holds no free y.
  std::vector<Bilinear> sides_;
  /// The columns that multiply a free y in a row, and the point at which the matrix was built.
  std::vector<int> factors_;
  Point built_at_;
  Linear slack_cost_;
  std::optional<KeptLp> lp_;
};

}  // namespace seawall

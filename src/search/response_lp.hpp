// An LP over the continuous y that stays in the solver, while the decision, the scenario and the integer y move.
#pragma once

#include <array>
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
  /// Where two rows set the same bound on a y, the dual goes to one that holds the stage `blamed`.
  ResponseLp(const Form& form, Slack slack, Stage blamed, Solver& solver);

  Solution solve_at(const Point& point);
  /// Infinite if the solver finds no response. It is quickest where a column or two differ from the last solve's.
  double cost_at(const Point& point);
  /// The point with the solution's response in it.
  [[nodiscard]] Point with_response(Point point, const Solution& solution) const;
  /// Those that a solution's duals belong to.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

  /// That of one more solve.
  [[nodiscard]] double usual_effort() const;

 private:
  /// A row with one y is a bound to the LP. Capacities often make up most of the rows.
  struct BoundRow {
    int number;
    double coefficient;
    bool is_blamed;
  };

  /// The rows that set the lower and the upper bound of a y, or null.
  using Setters = std::array<const BoundRow*, 2>;

  /// A column that is held at its value.
  struct Parameter {
    int column;
    /// The LP's columns and rows whose bounds it moves, as in KeptLp::solve_nearby.
    std::vector<int> moves{};
    bool multiplies_y = false;
  };

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] double effort_from_nothing() const;
  [[nodiscard]] double effort_from_basis() const;
  /// Whether a new matrix is best solved from the last one's basis.
  [[nodiscard]] bool starts_from_basis() const;
  void find_parameters();
  void build(const Point& point);
  std::optional<Solution> solve_nearby(const Point& point);
  bool move_bounds(const std::vector<int>& variables, const Point& point);
  bool set_bounds(std::size_t place, const Point& point, Setters& setters);
  [[nodiscard]] std::vector<double> duals_of_all_rows(const Solution& solution,
                                                      const std::vector<Setters>& setters) const;

  const Form* form_;
  Slack slack_;
  Solver* solver_;
  std::vector<Row> rows_;
  /// For each column, its place in the LP, or -1.
  std::vector<int> places_;
  std::vector<int> free_;
  /// For each of them.
  std::vector<std::vector<BoundRow>> bound_rows_;
  /// The numbers of the others.
  std::vector<int> lp_rows_;
  /// The part of each row that holds no free y.
  std::vector<Bilinear> sides_;
  /// The columns that multiply a free y in a row, and the point at which the matrix was built.
  std::vector<int> factors_;
  Point built_at_;
  std::vector<Parameter> parameters_;
  /// The part of the cost that holds no free y.
  Bilinear fixed_cost_;
  Point solved_at_;
  Linear slack_cost_;
  std::optional<KeptLp> lp_;
  Basis basis_;
};

}  // namespace seawall

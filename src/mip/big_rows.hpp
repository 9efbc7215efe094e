// MIP solvers give wrong bounds where an integer has a huge coefficient. A lower one restricts the program, but loses
// nothing if an LP shows that no solution as good as one that is known comes near it.
#pragma once

#include <optional>

#include "mip/program.hpp"

namespace seawall {

class BigRows {
 public:
  explicit BigRows(const Program& program);

  [[nodiscard]] bool empty() const { return rows_.empty(); }
  /// With each big-M at no more than `reach` times the largest coefficient of a continuous variable in its row.
  [[nodiscard]] Program lowered(double reach) const;
  /// Its optimum, negated, is a reach that cuts off no solution which costs up to `ceiling`.
  [[nodiscard]] std::optional<Program> reach_needed(double ceiling) const;

 private:
  struct BigRow {
    int number;
    double unit;
  };

  /// With each big-M lowered toward the value at which its integer leaves the row tightest.
  [[nodiscard]] Linear body_of(const BigRow& row, double reach) const;
  [[nodiscard]] bool is_big(const Term& term, double unit) const;

  const Program* program_;
  std::vector<BigRow> rows_;
};

}  // namespace seawall

// The dual simplex method on a dense tableau. A small LP that is solved again and again takes a few pivots each time,
// and a general solver spends ten times as long on setting out. Nothing rests on its arithmetic: see certificate.hpp.
#pragma once

#include <optional>

#include "mip/backend.hpp"

namespace seawall {

class Tableau {
 public:
  static bool fits(std::size_t rows, std::size_t columns);

  explicit Tableau(const Program& lp);

  /// For an LP with the first one's matrix. The outcome is `solved`, `infeasible` or `failed`. If it is infeasible, the
  /// duals are the multipliers that show it.
  Solution solve(const Program& lp);

 private:
  // The variables are the LP's columns, and then the sum of each row's terms.
  struct Variable {
    double lower = 0;
    double upper = 0;
    double cost = 0;
    double value = 0;
  };

  void load(const Program& lp);
  bool place_nonbasics();
  [[nodiscard]] std::optional<std::size_t> leaving_row() const;
  [[nodiscard]] std::optional<std::size_t> entering_column(std::size_t row) const;
  void pivot(std::size_t row, std::size_t column);
  void move_basics(std::size_t column, double step);
  [[nodiscard]] double miss(std::size_t row) const;
  [[nodiscard]] Solution optimum() const;
  [[nodiscard]] Solution ray(std::size_t row) const;
  [[nodiscard]] double entry(std::size_t row, std::size_t column) const { return entries_[column][row]; }

  std::vector<Variable> variables_;
  std::vector<std::size_t> basic_;
  std::vector<std::size_t> nonbasic_;
  /// For each nonbasic variable, how each basic one moves with it.
  std::vector<std::vector<double>> entries_;
  std::vector<double> reduced_costs_;
  std::vector<double> basic_values_;
};

}  // namespace seawall

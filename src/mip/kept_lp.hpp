// An LP that is solved again and again. It stays in the back end if that can keep it, or in a tableau if it is small.
#pragma once

#include "mip/effort.hpp"
#include "mip/solver.hpp"
#include "mip/tableau.hpp"

namespace seawall {

class KeptLp {
 public:
  KeptLp(Program lp, Solver& solver);

  /// As Solver::solve. A `decisive` claim that it is infeasible is confirmed afresh.
  Solution solve(bool decisive = false);
  /// Far quicker, for a program that differs from the last one solved only in the bounds of these columns and the
  /// sides of these rows, whose numbers follow the columns'. That last one still counts as the last. Empty if it fails.
  std::optional<Solution> solve_nearby(std::span<const int> changed);

  /// Must follow when the program has gained rows or columns.
  void grow();

  [[nodiscard]] bool can_solve_nearby() const { return is_at_optimum_; }
  /// Whether a solve takes microseconds.
  [[nodiscard]] bool has_tableau() const { return keeper_ && trust_ > 0; }
  /// For an LP of this shape.
  static Effort effort(std::size_t rows, std::size_t columns, std::size_t size);

  /// Its objective, its bounds and the sides and senses of its rows may change. Its matrix may only grow.
  Program program;

 private:
  std::optional<Solution> solve_warm(bool decisive);
  std::optional<Solution> solve_by_tableau();

  Solver* solver_;
  std::shared_ptr<Backend> keeper_;
  double size_;
  std::optional<Tableau> tableau_;
  /// Each failure of the tableau uses some up, and each success earns a little.
  int trust_;
  /// Of the tableau.
  bool is_at_optimum_ = false;
};

}  // namespace seawall

// L D L' of a sparse quasi-definite matrix. The signs of D are known beforehand, so any order of pivots will do, and
// the one of minimum degree is taken.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

class Ldl {
 public:
  /// Of either triangle.
  struct Entry {
    int row;
    int column;
    double value;
  };

  /// Only the places of the entries count here. There is a sign for each row.
  Ldl(const std::vector<Entry>& entries, std::vector<double> signs, const Solver& solver);

  /// The multiplications that one factorisation takes. Infinite if they are too many to try.
  [[nodiscard]] double work() const { return work_; }
  /// Of the factor.
  [[nodiscard]] double entries() const { return size_; }
  /// The entries must be in the same places and order as at first. Throws Stopped once the solver's time is up.
  void factor(std::vector<Entry> entries);
  [[nodiscard]] Point solve(const Point& side) const;

 private:
  void order(const std::vector<Entry>& entries);
  void substitute(Point& values) const;

  const Solver* solver_;
  std::vector<double> signs_;
  std::vector<Entry> entries_;
  /// The step at which each row is eliminated. All below is by steps.
  std::vector<int> step_;
  /// The columns of L, below the diagonal.
  std::vector<std::vector<int>> places_;
  std::vector<Point> columns_;
  Point diagonal_;
  double work_ = 0;
  double size_ = 0;
};

}  // namespace seawall

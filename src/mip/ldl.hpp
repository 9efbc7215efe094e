// L D L' of a sparse quasi-definite matrix. The signs of D are known beforehand, so any order of pivots will do.
// Columns with the same places form a supernode, whose entries are dense. The factorisation looks left.
#pragma once

#include <span>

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
  Ldl(const std::vector<Entry>& entries, const std::vector<double>& signs, const Solver& solver);

  /// The multiplications that one factorisation takes. Infinite if they are too many to try.
  [[nodiscard]] double work() const { return work_; }
  /// Of the factor.
  [[nodiscard]] double entries() const { return size_; }
  /// The entries must be in the same places and order as at first. Throws Stopped once the solver's time is up.
  /// False if rounding has given a pivot the wrong sign, and another has had to stand in.
  bool factor(std::vector<Entry> entries);
  /// It refines the solution until the residual is this share of the side, or gains little.
  [[nodiscard]] Point solve(const Point& side, double accuracy = 1e-13) const;

 private:
  /// All numbers are steps of the elimination.
  struct Supernode {
    int first;
    int width = 1;
    /// Its rows in `rows_`, which begin with its own columns, and its entries in `values_`, row by row.
    std::size_t rows_start;
    int height;
    std::size_t values_start = 0;
  };

  void find_supernodes(const std::vector<std::vector<int>>& neighbours, const std::vector<int>& order);
  void place(const std::vector<Entry>& entries);
  [[nodiscard]] std::span<const int> rows_of(const Supernode& node) const {
    return std::span(rows_).subspan(node.rows_start, node.height);
  }
  int update(const Supernode& node, const Supernode& earlier, int start, const std::vector<int>& places);
  bool eliminate(const Supernode& node);
  void substitute(Point& values) const;

  const Solver* solver_;
  std::vector<Entry> entries_;
  /// The step at which each row is eliminated. All below is by steps.
  std::vector<int> step_;
  Point signs_;
  std::vector<Supernode> supernodes_;
  std::vector<int> owners_;
  std::vector<int> rows_;
  /// For each entry, its place in `values_`.
  std::vector<std::size_t> targets_;
  Point values_;
  Point diagonal_;
  double work_ = 0;
  double size_ = 0;
};

}  // namespace seawall

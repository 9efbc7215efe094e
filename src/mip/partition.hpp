#pragma once

#include <numeric>
#include <vector>

namespace seawall {

/// Disjoint sets of columns (union-find).
class Partition {
 public:
  explicit Partition(std::size_t columns) : parent_(columns) { std::iota(parent_.begin(), parent_.end(), 0); }

  int root(int column) {
    for (; parent_[column] != column; column = parent_[column]) parent_[column] = parent_[parent_[column]];
    return column;
  }

  void join(int first, int second) { parent_[root(first)] = root(second); }

 private:
  std::vector<int> parent_;
};

}  // namespace seawall

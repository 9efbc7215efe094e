// The ways to divide a budget among blocks, as the paths of a layered graph. A node is what the blocks before it have
// used, and an arc is one option of the next block. The costliest way is a longest path.
#pragma once

#include <optional>
#include <vector>

#include "mip/program.hpp"

namespace seawall {

class Allocations {
 public:
  /// `uses` has what each option of each block takes of the budget. Empty if that makes too large a graph.
  static std::optional<Allocations> of(const std::vector<Point>& uses, double budget);

  /// Each block's option. There must be a way that keeps to the budget.
  [[nodiscard]] std::vector<std::size_t> costliest(const std::vector<Point>& costs) const;
  /// It can be as low as the cost of the costliest way, and no lower.
  Linear add_costliest(Program& program, const std::vector<std::vector<Linear>>& costs) const;

 private:
  /// Nodes are numbered within their layers. The first and the last layer have only one.
  struct Arc {
    std::size_t from;
    std::size_t to;
    std::size_t option;
  };

  struct Layer {
    std::vector<Arc> arcs;
    std::size_t ends = 0;
  };

  std::vector<Layer> layers_;
};

/// The number of the value in the list, which gains it unless it has one that differs only by rounding.
std::size_t place_among(Point& values, double value);

}  // namespace seawall

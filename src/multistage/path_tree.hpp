// The master of a model with periods. It has a copy of the responses for each of some scenario paths, and two paths
// share theirs as far as their pasts agree. Every policy gives it a solution, so it is a relaxation as long as the
// paths are members of the set.
#pragma once

#include "mip/backend.hpp"
#include "multistage/multistage_form.hpp"

namespace seawall {

class PathTree {
 public:
  explicit PathTree(const MultistageForm& stages);

  /// False if the tree has that path already. It only appends to the program, so an earlier basis still serves.
  bool add(Point path);
  [[nodiscard]] bool has(const Point& path) const;
  [[nodiscard]] const std::vector<Point>& paths() const { return paths_; }

  /// The path, with its decision and its responses in a solution.
  [[nodiscard]] Point point_of(std::size_t path, const Point& values) const;
  /// Whether a row of the path's node in that period has a dual value. Without duals, all count.
  [[nodiscard]] bool binds(std::size_t path, int period, const std::vector<double>& duals) const;
  /// Of those that share the path's node in that period.
  [[nodiscard]] std::size_t first_path(std::size_t path, int period) const {
    return nodes_[node_of(path, period)].path;
  }

  Program program;
  /// The sum of all paths' costs.
  Linear total_cost;

 private:
  struct Node {
    /// The first path that led here.
    std::size_t path = 0;
    std::vector<Linear> responses{};
    Linear cost{};
    /// The worst cost of all later periods.
    Linear cost_to_go{};
    std::size_t first_row = 0;
    std::size_t end_row = 0;
    std::vector<int> children{};
  };

  [[nodiscard]] int node_of(std::size_t path, int period) const { return routes_[path][period]; }
  /// -1 if no child of the node has the path's values in that period.
  [[nodiscard]] int child_for(const Point& path, int node, int period) const;
  int add_node(int parent, int period, Binding& binding);

  const MultistageForm* stages_;
  std::vector<Node> nodes_;
  std::vector<Point> paths_;
  /// For each path, its node in each period.
  std::vector<std::vector<int>> routes_;
};

}  // namespace seawall

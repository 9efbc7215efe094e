// A polytope of few dimensions, by its vertices (the double description method).
#pragma once

#include <functional>
#include <vector>

#include "mip/tolerances.hpp"
#include "model/algebra.hpp"

namespace seawall {

class Polytope {
 public:
  struct Vertex {
    Point point;
    /// The numbers of the sides that it lies on, in order.
    std::vector<int> sides;
    /// A new vertex takes it from the ends of its edge, so that it stays an upper bound on a convex function.
    double value = infinity;
  };

  /// The bounds must be finite.
  explicit Polytope(const Box& box);

  /// Keeps the part where the affine function is not negative. Within `slack` it counts as 0. Returns the effort.
  double clip(const std::function<double(const Point&)>& height, double slack = tolerance::rounding);
  /// False once it has lost a dimension, or rounding has left a vertex with too few edges.
  [[nodiscard]] bool is_solid() const { return is_solid_ && !vertices.empty(); }
  [[nodiscard]] Point centre() const;

  std::vector<Vertex> vertices;

 private:
  /// Of the others, all that may share an edge with one of the group.
  [[nodiscard]] std::vector<std::size_t> next_to(const std::vector<std::size_t>& group,
                                                 std::vector<std::size_t> others) const;
  /// The others that share an edge with one, and the sides that each edge lies on.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::vector<int>>> edges_of(
      std::size_t vertex, const std::vector<std::size_t>& others) const;

  std::size_t dimensions_ = 0;
  int next_side_ = 0;
  bool is_solid_ = true;
};

}  // namespace seawall

// A polytope of few dimensions, by its vertices (the double description method).
#pragma once

#include <functional>
#include <vector>

#include "form/form.hpp"

namespace seawall {

class Polytope {
 public:
  /// The set of a form with x fixed and a continuous u.
  explicit Polytope(const Form& at_x);

  /// The part where the affine function is not negative.
  [[nodiscard]] Polytope clipped(const std::function<double(const Point&)>& height) const;
  [[nodiscard]] const std::vector<Point>& vertices() const { return vertices_; }
  [[nodiscard]] Point centre() const;

 private:
  Polytope() = default;
  [[nodiscard]] bool is_edge(const std::vector<int>& shared_sides) const;

  std::vector<Point> vertices_;
  /// For each vertex, the numbers of the sides that it lies on, in order.
  std::vector<std::vector<int>> sides_;
  int next_side_ = 0;
};

}  // namespace seawall

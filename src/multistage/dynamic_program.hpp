// A model as a dynamic program: what is passed from each period to the next, and what the adversary can do in each.
#pragma once

#include "multistage/paths.hpp"
#include "multistage/states.hpp"

namespace seawall {

class DynamicProgram {
 public:
  /// Empty unless the set is a product of polytopes or integer sets, one for each period and each with few vertices,
  /// the states are few, and all responses after the first period are continuous. The cost-to-go is then convex in
  /// the state and in the period's u, so a vertex is a worst case.
  static std::optional<DynamicProgram> of(const MultistageForm& stages, Paths& paths, const Parameters& parameters);

  [[nodiscard]] int last() const { return static_cast<int>(states.size()) - 1; }
  /// The states at the end of the period, as sums of columns.
  [[nodiscard]] std::vector<Linear> sums(int period) const;
  /// The point with that vertex of the period, and a past with this state. It lasts until the next call.
  const Point& known(int period, const Point& state, std::size_t vertex);
  /// Puts that vertex in a point.
  void reveal(int period, std::size_t vertex, Point& point) const;

  /// All by period.
  std::vector<std::vector<State>> states;
  std::vector<std::vector<Point>> vertices;

 private:
  /// Those of the vertices. They include any that are never seen.
  std::vector<std::vector<int>> columns_;
  Point known_;
  /// The columns of `known_` that are not 0.
  std::vector<int> in_use_;
};

}  // namespace seawall

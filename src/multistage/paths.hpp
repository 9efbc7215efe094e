// Scenario paths: members of a fixed set, which are revealed period by period.
#pragma once

#include <random>

#include "mip/cones.hpp"
#include "multistage/multistage_form.hpp"

namespace seawall {

class Paths {
 public:
  Paths(const MultistageForm& stages, Solver& solver);

  /// The member that goes farthest in the direction, which has a slope for each column. With a `past`, it agrees with
  /// that path up to the period. Empty if there is none.
  Point farthest(const Point& direction, const Point& past = {}, int period = 0);
  /// A member that is a vertex near the point, if the set is a polytope.
  Point rounded(const Point& point) { return farthest(towards(point)); }
  /// The mean of some vertices.
  const Point& centre();
  /// From there.
  Point towards(const Point& point);
  Point random_direction();
  [[nodiscard]] bool contains(const Point& point) const;

  /// The vertices of the part of the set in these columns, which no row may tie to others. It leaves out those that
  /// are milder than another in every one of the rows and in the cost. Empty if there are more than `most`.
  [[nodiscard]] std::vector<Point> vertices(const std::vector<int>& columns, std::vector<Row> rows,
                                            const Bilinear& cost, std::size_t most) const;
  /// The values of the u in each member of a finite set, in which equations give any continuous u. Empty if the set is
  /// not like that, or if its tree would be too large.
  [[nodiscard]] std::vector<Point> all_members() const;

  std::mt19937 random{1};  // NOLINT(bugprone-random-generator-seed): a solve must be repeatable

 private:
  [[nodiscard]] Form part_of_set(const std::vector<int>& columns, std::vector<Row> rows, const Bilinear& cost) const;
  [[nodiscard]] std::vector<Point> vertices_of(const Form& part, const std::vector<int>& columns,
                                               std::size_t most) const;

  const MultistageForm* stages_;
  const Form* form_;
  Solver* solver_;
  Subproblem set_;
  Cones cones_;
  Point centre_;
};

}  // namespace seawall

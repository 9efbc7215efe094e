// Second-order cones in a linear program. Each is split into cones of three dimensions, `entry^2 <= share * radius`
// with shares that add up to the radius, and those get tangents as they are needed. The program is a relaxation at
// every step, and a round of tangents cuts its error about fourfold, however many entries there are. The barrier
// method can often spare those rounds.
#pragma once

#include "mip/barrier.hpp"

namespace seawall {

class Cones {
 public:
  /// The Euclidean norm of the entries is at most the radius.
  void add(Program& program, const std::vector<Linear>& entries, const Linear& radius);
  [[nodiscard]] bool empty() const { return cones_.empty(); }

  /// The most by which a norm exceeds its radius, as a share of that norm.
  [[nodiscard]] double error(const Point& values) const;
  /// Adds tangents that cut the point off, and returns whether there were any.
  bool cut(Program& program, const Point& values) const;
  /// For an unbounded program: cuts off a direction in which it gains for ever, and returns whether it could.
  bool cut_ray(Program& program, Solver& solver) const;

  /// Makes each radius smaller by this share, so that a point with a smaller error lies in the true cones.
  void narrow(Program& program, double share) const;
  /// What that costs for each unit of the share, by the duals.
  [[nodiscard]] double price_of_narrowing(const Solution& solution) const;

  /// By the barrier method, over the true cones.
  [[nodiscard]] std::optional<NearOptimum> near_optimum(const Program& program, Solver& solver) const;
  /// The relaxation in which each cone is the one half-space that its multipliers give. Rows keep their numbers.
  [[nodiscard]] Program flattened(const Program& program, const NearOptimum& near) const;
  /// Adds the tangents that imply those half-spaces.
  void cut(Program& program, const NearOptimum& near) const;

  /// Solves and cuts until the cones hold to the tolerance. The bound holds for the true cones.
  Solution solve(Program& program, Solver& solver) const;

 private:
  /// Entries are scaled so that they, and their shares, are about as large as the radius.
  struct Cone {
    [[nodiscard]] double norm(const Point& values, bool is_ray = false) const;
    void add_tangent(Program& program, std::size_t entry, double ratio) const;

    std::vector<Linear> entries{};
    std::vector<Linear> shares{};
    Linear radius{};
    /// The row that adds the shares up.
    int total = 0;
  };

  bool cut(Program& program, const Point& values, bool is_ray) const;
  [[nodiscard]] Program without_shares(const Program& program) const;

  std::vector<Cone> cones_;
};

}  // namespace seawall

// The planner's convex quadratic rows and cones. A polyhedron around each relaxes the model, and one inside it
// restricts the model.
#pragma once

#include "form/fit.hpp"
#include "form/quadratic_row.hpp"
#include "mip/solver.hpp"

namespace seawall {

class ConicRows {
 public:
  /// Throws InputError for a row that is not convex.
  ConicRows(const ModelData& model, const Solver& solver);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Whether the point's decision lies in the cones that hold nothing else.
  [[nodiscard]] bool admit(const Point& decision) const;

  /// For a variant whose first rows and columns are the model's. If it serves one decision that is admitted, it needs
  /// no cone of the first stage.
  [[nodiscard]] ModelData in_polyhedra(ModelData variant, Fit fit, int folds, bool is_decided) const;

  /// Makes the polyhedra of the rotated cones finest where the point lies, and returns whether any has changed. A cone
  /// with a NaN is left as it is.
  bool rebalance(const Point& point);

  /// For each cone, the root of the ratio of its two factors at which its polyhedron is finest. Any would be right.
  Point balances;

 private:
  struct Entry {
    Cone cone;
    std::size_t source;
    Stage stage;
  };

  const ModelData* model_;
  std::vector<Entry> rows_;
};

}  // namespace seawall

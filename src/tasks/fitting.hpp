// The linear models between which a model with ellipsoids, cones or a quadratic cost lies.
#pragma once

#include "form/conic_rows.hpp"
#include "form/curved.hpp"
#include "tasks/curved_set.hpp"

namespace seawall {

struct Fitting {
  /// Throws InputError for a cost, a row or a set that is not convex, and for an empty set. A static model keeps its
  /// balls unless `needs_polytopes`.
  Fitting(const ModelData& model, Solver& solver, bool needs_polytopes = false);

  /// Its first columns are the model's own. With a decision, it serves that one alone.
  [[nodiscard]] ModelData fitted(Fit fit, const Point* decision = nullptr) const;
  /// The same, but the set stays as it is.
  [[nodiscard]] ModelData with_true_set(Fit fit, const Point* decision = nullptr) const;
  /// Takes enough folds that the polytopes of the relaxation leave a scenario.
  void keep_a_scenario();
  /// What the name of the algorithm ends with.
  [[nodiscard]] std::string suffix() const;

  /// With these, a polyhedron is as near its cone as the solver can tell.
  static constexpr int most_folds = 14;

  QuadraticCost cost;
  ConicRows cones;
  std::optional<CurvedSet> set{};
  bool has_polytopes = false;
  int folds = 6;
};

}  // namespace seawall

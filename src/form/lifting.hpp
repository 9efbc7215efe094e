// Ben-Tal and Nemirovski's polyhedron for a cone. A norm is built up from norms of pairs, and a pair is folded into an
// ever thinner wedge. Each fold takes one more variable, and cuts the error fourfold.
#pragma once

#include "form/fit.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Adds the rows and columns of a polyhedron in place of one row of a model.
struct Lifting {
  /// The norm of the axes is at most the radius. The box says which axes cannot be negative.
  void add(const std::vector<Linear>& axes, const Linear& radius, const Box& box) const;
  /// A new column that is at least each of these.
  [[nodiscard]] Linear at_least(std::initializer_list<Linear> floors) const;
  void require(const Bilinear& body) const;

  ModelData* variant;
  const ModelRow* source;
  /// Of the new columns.
  Stage stage;
  double largest;
  /// Whether the polyhedron lies inside the cone, or else around it.
  bool is_inside;
  int folds;
};

/// The model with a polytope for each ball: inside it for a relaxation, and around it for a restriction. Its first
/// columns are the model's own.
ModelData with_polytopes(const ModelData& model, Fit fit, int folds);

}  // namespace seawall

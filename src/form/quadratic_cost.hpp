// A convex quadratic cost, as a sum of squares of linear terms. Each square has breakpoints: the tangents there lie
// below it, and the secants between them above.
#pragma once

#include "form/fit.hpp"
#include "mip/solver.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Whether the objective has a product other than those of one u with an x or a y, and those of integer_products.hpp.
bool has_quadratic_cost(const ModelData& model);

class QuadraticCost {
 public:
  /// Throws InputError if the cost is not convex.
  QuadraticCost(const ModelData& model, const Solver& solver);

  [[nodiscard]] std::size_t size() const { return terms_.size(); }

  /// The model with a variable for each linear piece. Its first columns are the model's own. A restriction also keeps
  /// each term between its outermost breakpoints. Given a decision, the squares that it settles are exact.
  [[nodiscard]] ModelData in_pieces(Fit fit, const Point* decision = nullptr) const;

  /// Adds breakpoints at the point and around it, where the pieces may be wrong by more than the tolerance. Returns
  /// whether it added any. A term with a NaN is left as it is.
  bool refine(const Point& point, double tolerance);
  /// Adds breakpoints further out where a term can go there, and returns whether it did.
  bool widen();

  /// For each square. Its pieces start from the last one, which keeps the numbers small where the solution lies.
  std::vector<Point> breakpoints;

 private:
  const ModelData* model_;
  std::vector<Linear> terms_;
  std::vector<Interval> ranges_;
  /// Of the cost, which is minimised.
  Bilinear rest_;
};

}  // namespace seawall

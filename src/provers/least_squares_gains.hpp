// The gains of an affine policy that keeps every equation, and moves the inequalities least in a weighted sum of
// squares. They take one factorisation, and one solve for each u. They are never stored: only how far they move each
// row is.
#pragma once

#include "mip/ldl.hpp"
#include "search/support.hpp"

namespace seawall {

/// What the scenario and the policy's answer to it can do to a row. Each u counts from its lower bound.
struct Swing {
  /// Over the set's relaxation, the row falls by no more. For an equation, it moves by no more either way.
  double fall = 0;
  /// The Euclidean norm of its slopes, with each u as a share of its range.
  double norm = 0;
};

class LeastSquaresGains {
 public:
  /// The rows are linear. The last is only watched, and has no weight.
  LeastSquaresGains(const Form& form, const std::vector<Row>& rows, Solver& solver);

  /// Of `swings`. Infinite if the factorisation is too dense.
  [[nodiscard]] double effort() const;
  /// There is a weight for each row. Those of the equations do not count.
  std::vector<Swing> swings(const Point& weights);

 private:
  [[nodiscard]] std::vector<Ldl::Entry> entries(const Point& weights) const;
  /// For each row, its change as the u crosses its range.
  [[nodiscard]] Point slopes_along(int column) const;

  const Form* form_;
  const std::vector<Row>* rows_;
  Solver* solver_;
  std::list<SetPart> parts_;
  /// For each row, its y by their places in the linear system, and its own place there. A plain bound has none.
  std::vector<std::vector<Term>> responses_;
  std::vector<int> places_;
  int size_;
  /// For each u, its coefficients by row.
  std::vector<std::vector<Term>> causes_;
  std::optional<Ldl> ldl_;
  double effort_of_solves_ = infinity;
};

}  // namespace seawall

// A series of affine policies, each made from what the last one showed. With x fixed it is a prover. With some x left
// open, it chooses them too.
#pragma once

#include <memory>

#include "provers/prover.hpp"

namespace seawall {

class ImprovingPolicy {
 public:
  struct Step {
    /// Infinite if the policy misses a row.
    double guarantee = infinity;
    /// The x that was chosen, with a point of the set's relaxation at which the policy is costly. It may be empty.
    Point suspect{};
  };

  ImprovingPolicy() = default;
  ImprovingPolicy(const ImprovingPolicy&) = delete;
  ImprovingPolicy& operator=(const ImprovingPolicy&) = delete;
  virtual ~ImprovingPolicy() = default;

  /// Of the next step. Infinite if none is worth taking.
  [[nodiscard]] virtual double effort() const = 0;
  /// No policy costs less than `least`. The series ends once it gains little of the distance to that.
  virtual Step step(double least) = 0;
};

/// The form has an LP recourse, no integer x, and no x in its set. The scenario is a costly one, with its response.
/// Null where the policy does not apply.
using MakePolicy = std::unique_ptr<ImprovingPolicy>(Form form, const Point& scenario, Solver& solver);

MakePolicy start_sparse_policy, start_dense_policy, start_least_squares_policy;

/// With the integer recourse held as it is in the worst case so far.
std::unique_ptr<Prover> prove_by(MakePolicy* make, Search& search);

}  // namespace seawall

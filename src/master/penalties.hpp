// Costs that are far above the whole objective, such as that of lost load. MIP solvers go wrong on a row whose
// coefficients span ten orders, so the master takes a lower price for them. That keeps it a relaxation.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

class SteepPenalties {
 public:
  /// The cost of one copy of the recourse, whose columns `binding` gives. Only once the objective's size is known.
  Bilinear capped(Bilinear cost, const Form& form, const Binding& binding);
  /// A scenario that is not the worst can pay a little of a lower price for nothing, and the decision is then a hair
  /// short. This moves the solution to one that pays none, if that costs about the same.
  void avoid(const Program& program, Solution& solution, Solver& solver) const;

 private:
  std::vector<int> columns_;
};

}  // namespace seawall

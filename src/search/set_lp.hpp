// The set as a program that stays in the solver, for a form in which it does not depend on x.
#pragma once

#include "form/form.hpp"
#include "mip/kept_lp.hpp"

namespace seawall {

class SetLp {
 public:
  SetLp(const Form& form, Solver& solver)
      : solver_(&solver), set_(form, {&form.u}, {&form.set}), relaxed_(set_.program.relaxed(), solver) {}

  /// The member of the set that maximises `direction`. An x that the form has not fixed counts as 0.
  Point farthest(const Bilinear& direction);

 private:
  Solver* solver_;
  Subproblem set_;
  KeptLp relaxed_;
};

}  // namespace seawall

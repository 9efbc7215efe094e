// An LP that is solved again and again. It stays in the back end if that can keep it.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

class KeptLp {
 public:
  KeptLp(Program lp, Solver& solver);

  /// As Solver::solve. A `decisive` claim that it is infeasible is confirmed afresh.
  Solution solve(bool decisive = false);

  /// Its objective, its bounds and the sides and senses of its rows may change. Its matrix may not.
  Program program;

 private:
  Solver* solver_;
  std::shared_ptr<Backend> keeper_;
  double size_;
};

}  // namespace seawall

// While one of a parametric cut's rows may bind, the relaxation lets its scenario be almost anything, and the MIP
// solver is slow to find the one binary that matters. So the master is first branched on those binaries.
#pragma once

#include "mip/solver.hpp"

namespace seawall {

class ExceptionBranches {
 public:
  ExceptionBranches() = default;
  /// Sets to 0 in `program` each exception that an LP shows to be expensive. Often only a decision beyond the cutoff
  /// can make the row bind, and then nothing is left to solve on that branch.
  ExceptionBranches(Program& program, const std::vector<Linear>& exceptions, double cutoff, Solver& solver);

  /// Makes a solution of that program one of the whole. It solves each branch whose bound is the lower one.
  /// The request's cutoff is the same as above.
  Solution complete(Solution best, Request request, std::optional<double> budget, Solver& solver);

 private:
  struct Branch {
    double bound;
    /// Empty if the bound is beyond the cutoff.
    Program program{};
  };

  std::vector<Branch> branches_;
};

}  // namespace seawall

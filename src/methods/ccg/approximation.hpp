// Section 5.2: bounds for an integer recourse from two problems whose recourse is an LP.
#pragma once

#include <optional>

#include "provers/adversary.hpp"
#include "run/run.hpp"

namespace seawall {

class Approximation {
 public:
  Approximation(const Form& form, Run& run, Memory& memory, Solver& solver);

  /// Offers the decision with SP4's guarantee, if there is one, and returns the cut of the relaxed SP2.
  /// Empty if the decision leaves the set empty.
  std::optional<Cut> examine(const Point& decision, double accuracy);
  /// An integer y that multiplies a continuous u is not relaxed.
  [[nodiscard]] bool keeps_integers() const { return !relaxed_.integers(relaxed_.y).empty(); }

 private:
  void solve_sp4(const Scenario& response, double accuracy);

  const Form* form_;
  Form relaxed_;
  Run* run_;
  Memory* memory_;
  Solver* solver_;
};

}  // namespace seawall

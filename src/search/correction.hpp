// Turns a worst case into a cut that follows the decision: Phase II of ISF and ISO, with the correction problems.
#pragma once

#include "form/cut.hpp"
#include "search/recourse.hpp"

namespace seawall {

struct Correction {
  Cut cut;
  /// Of the scenarios that the cut lets the master choose at this x, the mildest. Empty if none was sought.
  Point mildest{};
};

/// At the scenario's own x, every scenario that the cut allows is as bad as this one, to within `accuracy`.
Correction correct(const Form& form, const Scenario& worst, double accuracy, Recourse& recourse, Solver& solver);

}  // namespace seawall

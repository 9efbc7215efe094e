#pragma once

#include <vector>

#include "form/sizes.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// A scaled form with the bounds that its rows imply.
struct Prepared {
  Form form;
  /// False if not even the linear relaxation of w_R has a solution.
  bool feasible = true;
  /// The x and y that need bounds which the rows do not give.
  std::vector<int> unbounded{};
  /// Those, and the x that need bounds and have only huge ones.
  std::vector<int> loose{};
  DroppedTerms dropped{};
};

/// Refuses products that no method takes, and an uncertain variable that nothing bounds (A2).
Prepared prepare(Form form, const ModelData& model, Solver& solver, double ceiling = infinity);

/// The form with the columns held within `radius` units.
Form boxed(Form form, const std::vector<int>& columns, double radius);

/// Refuses a y that multiplies a u and has no bound. Costs cannot give it one, as they can an x.
void refuse_unbounded_factors(const ModelData& model, const Form& form, const std::string& although);

[[noreturn]] void refuse_unbounded(const ModelData& model, int column, const std::string& why);

}  // namespace seawall

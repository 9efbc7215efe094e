// Sets whose vertices are known without solving anything. For all of this, x is fixed.
#pragma once

#include <optional>
#include <vector>

#include "form/form.hpp"

namespace seawall {

/// For each u, the bound at which it leaves most room in every row of the set: its nominal value, in a budget set.
/// Empty where the rows disagree.
std::vector<std::optional<double>> nominal_values(const Form& at_x);

/// The bound of a u that is farther from `value`.
double far_bound(const Domain& domain, double value);

/// A row that lets some whole number of u go to their far bounds, and one more a fraction of the way.
struct FractionalBudget {
  int row;
  double fraction;
};

/// At each vertex of such a set every u is whole or at a bound, but for at most one in each fractional budget. That
/// stays so when the u that multiply a y are held at any whole values, since the cost is convex only in the others.
struct ZeroOneVertices {
  std::vector<FractionalBudget> fractional{};
};

/// Knows integer sets, totally unimodular ones with whole sides, and nested budgets of which the outermost is
/// fractional, and any product of these. Empty for other sets.
std::optional<ZeroOneVertices> zero_one_vertices(const Form& at_x);

}  // namespace seawall

#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// The binary logarithm of each column's typical value: a least-squares fit that makes the terms of each row alike in
/// size. Big-Ms, and right-hand sides that stand for no limit, are left out of it.
std::vector<double> typical_values(const Form& form, const Solver& solver);

}  // namespace seawall

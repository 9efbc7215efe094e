// KKT conditions with one guessed M, as the paper and most hand-written codes have them.
#pragma once

#include <vector>

#include "mip/program.hpp"

namespace seawall::textbook {

/// Makes the variables minimise `cost` subject to `rows >= 0` and their own bounds, provided that no row's
/// multiplier and no slack needs to exceed `big_m`. Other variables are parameters.
void add_kkt(Program& program, const std::vector<Linear>& variables, const Bilinear& cost,
             const std::vector<Bilinear>& rows, double big_m);

}  // namespace seawall::textbook

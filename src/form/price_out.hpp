// Lost load at a steep price P may be written as P * (demand - served), and a fine as P * (1 - signed). The objective
// is then the difference of far larger terms, and a solver's tolerances on those can exceed it.
#pragma once

#include "form/form.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// Moves the steep prices to the slacks of the rows and bounds that hold them back, where they are plain penalties. It
/// does so once, and only if the form's care has a scenario in which terms cancel.
///
/// An LP's duals choose the multiples of the rows that are taken from the cost. Any multiples would keep the cost of
/// every feasible point, so no bound rests on them.
void price_out_steep_rows(Form& form, Solver& solver);

}  // namespace seawall

// The state at the end of a period is all that the later rows and costs need to know of the past. It is a basis of
// the sums that they take over earlier columns, so a stock that is written as all orders less all demands is one state.
#pragma once

#include "multistage/multistage_form.hpp"

namespace seawall {

struct State {
  Linear sum;
  /// A column that has the coefficient 1 here, and is in no other state of the period. So a point that has the states'
  /// values in their pivots, and 0 elsewhere, stands for every past with those states.
  int pivot;
};

/// For each period. Empty if one has more than `most`, or unless each product is of a u and a column of an earlier
/// period, in a row of that u's period. Only then is the cost-to-go convex in the state.
std::vector<std::vector<State>> states_of(const MultistageForm& stages, std::size_t most);

}  // namespace seawall

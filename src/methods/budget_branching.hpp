// Branch and bound on the multiplier of a budget. The counterpart of a large binary model has a weak relaxation, and a
// tight one once that multiplier lies in a narrow range.
#pragma once

#include "engine/context.hpp"

namespace seawall {

/// `counterpart` gives the program for a part of the range, and `offer` gets each solution that is found. It ends with
/// the gap closed, unless there is no solution or rounding prevents it.
void branch_on_multiplier(Interval range, const std::function<Subproblem(Interval)>& counterpart,
                          const std::function<void(const Binding&, const Point&)>& offer, Context& context);

}  // namespace seawall

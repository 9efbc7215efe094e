// How the allowed gap is shared out. The shares sum to less than 1, so a decision that is proven to cost what the
// master thinks it does ends the loop.
#pragma once

namespace seawall::share {

/// The master's own gap.
inline constexpr double master = 0.4;
/// What a guarantee may exceed the worst case by.
inline constexpr double adversary = 0.2;
/// What a scenario must exceed the master's estimate by, to be worth a cut.
inline constexpr double refutation = 0.1;
/// What may be paid to move a decision away from the margin.
inline constexpr double step_back = 0.15;

}  // namespace seawall::share

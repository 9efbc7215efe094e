// How the allowed gap is shared out. Unlike the parameters, these depend on each other.
#pragma once

namespace seawall::share {

// These four sum to less than 1, so a decision that is proven to cost what the master thinks it does ends the loop.

/// The master's own gap.
inline constexpr double master = 0.4;
/// What a guarantee may exceed the worst case by.
inline constexpr double adversary = 0.2;
/// What a scenario must exceed the master's estimate by, to be worth a cut.
inline constexpr double refutation = 0.1;
/// What may be paid to move a decision away from the margin.
inline constexpr double step_back = 0.15;

/// A candidate this close to the lower bound needs only its proof.
inline constexpr double candidate = 1 - 1.1 * adversary;
/// What the master must beat a candidate by. The rest is left for a policy, whose guarantee is not tight.
inline constexpr double cutoff = 0.6;

}  // namespace seawall::share

// How the allowed gap and the effort are shared out.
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

/// The effort of a search, beside that of the master before it.
inline constexpr double search_effort = 0.3;
/// The effort of proofs that cannot yet end the solve, beside all the rest.
inline constexpr double early_proof_effort = 0.25;
/// The effort of the neighbourhood search, beside that of slow masters. A Benders tree finds good decisions by itself,
/// and a rival keeps to the master.
inline constexpr double neighbourhoods = 0.5;
inline constexpr double neighbourhoods_beside_benders = 0.1;
inline constexpr double neighbourhoods_beside_rival = 3;

/// Of a time limit. The first two are over a half, so that a solve with twice the rule's time has time for it. An LP
/// that is stopped gives nothing, so it gets more to spare.
inline constexpr double affine_lp_time = 0.7;
inline constexpr double affine_mip_time = 0.55;
/// Before a rule that is a MIP. A good guarantee often shows at once that the rule cannot beat it.
inline constexpr double first_proof_time = 0.15;
inline constexpr double last_proof_time = 0.2;

}  // namespace seawall::share

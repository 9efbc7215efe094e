// Every tolerance, in the scaled units of the standard form. The first four are each ten times the one before, so that
// what one subproblem accepts another cannot reject.
#pragma once

namespace seawall::tolerance {

/// Two numbers this close, relative to their size, differ by rounding alone.
inline constexpr double rounding = 1e-9;
/// What the MIP solver may violate a row or integrality by.
inline constexpr double solver = 1e-8;
/// A response that misses its rows by no more than this counts as feasible.
inline constexpr double feasibility = 1e-7;
/// A cut turns off once its scenario lies outside U(x) by this much.
inline constexpr double margin = 1e-6;

/// A bound beyond this is no use as a coefficient: times the solver's tolerance, it would swamp the margin.
inline constexpr double huge = 1e4;

/// Infinite bounds are huge too.
inline constexpr bool is_huge(double bound) { return bound > huge || bound < -huge; }

}  // namespace seawall::tolerance

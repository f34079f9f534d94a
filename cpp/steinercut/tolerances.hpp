#pragma once

// The tolerances that several files share. One that a single file needs stands at its top.
namespace steinercut::tolerances {

/// A short sum of doubles is wrong by less than this share of its terms' sizes.
inline constexpr double rounding = 1e-14;
/// A local search takes a move only if it saves this share of what it removes. That is well above
/// rounding, so moves that merely seem to gain cannot follow one another for ever.
inline constexpr double least_gain = 1e-12;

/// What is left of a zero after an LP solver's arithmetic. Larger values make a point's support.
inline constexpr double lp_zero = 1e-9;
/// What solvers overlook in a row, at their default settings.
inline constexpr double lp_noise = 1e-6;
/// At an integer point, values above this are 1 or more, whatever the solver's own tolerance.
inline constexpr double rounds_to_one = 0.5;

// The least violation of a cut, from the strictest to the most lenient.

/// For connectivity where the LP's bound should be close to exact, yet clear of `lp_noise`.
inline constexpr double fine_violation = 1e-4;
/// For a solver's tree: so far above its tolerance that a row is not found again once added.
inline constexpr double clear_violation = 1e-3;
/// For families that only strengthen the LP: a weaker cut costs more time than it gains bound.
inline constexpr double useful_violation = 0.01;

} // namespace steinercut::tolerances

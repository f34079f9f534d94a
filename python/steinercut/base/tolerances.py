"""The tolerances of the Python layer, each with its reason."""

# Doubles hold every whole number below this.
EXACT_SUMS = 2.0**53
# Whole numbers below this leave room for their sums to be exact too.
EXACT_TERMS = 2.0**48
# A decimal's double, times a power of ten, is this near to the true product: two roundings.
DECIMAL_NOISE = 4e-16
# Sums of doubles differ by less than this share of their size.
ROUNDING = 1e-13
# A bound that is summed from dual values tells one unit among at most so many.
MOST_UNITS_FOR_DUALS = 0.1 / ROUNDING
# Noise from a user's own arithmetic shows only in a number with more digits than this.
CLEAN_DIGITS = 13
# A sum of noisy numbers may pass its limit by this share: more than any noise, less than any data.
LEEWAY = 1e-12
# What solvers overlook in a row or a reduced cost, at their default settings.
LP_NOISE = 1e-6
# Objective values that a solver or a user reports agree with ours to this share.
AGREEMENT = 1e-9
# A cut must be violated by this much, far above that noise, or it could be found again once added.
LEAST_VIOLATION = 1e-4
# An LP's value below this says nothing about where a good solution goes.
LEAST_HINT = 1e-3
# A solver's integer columns must be this near to whole, since large costs multiply the error.
INTEGRALITY = 1e-9
# An LP's value this near to a whole number is taken for it; solutions are then checked exactly.
INTEGRAL_WITHIN = 1e-5
# A bound is lowered by this before it is rounded up to a whole number, against the LP's noise.
UNIT_MARGIN = 1e-3
# Solvers take this and anything larger for infinity.
SOLVER_INFINITY = 1e20
# A solver's own clock may run ahead of ours by this many seconds.
CLOCK_SKEW = 0.5

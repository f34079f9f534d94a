"""The tolerances of the Python layer, each with its reason."""

# Doubles hold every whole number below this.
EXACT_SUMS = 2.0**53
# Whole numbers below this leave room for their sums to be exact too.
EXACT_TERMS = 2.0**48
# A decimal's double, times a power of ten, is this near to the true product: two roundings.
DECIMAL_NOISE = 4e-16
# Sums of doubles differ by less than this share of their size.
ROUNDING = 1e-13
# Noise from a user's own arithmetic shows only in a number with more digits than this.
CLEAN_DIGITS = 13
# A sum of noisy numbers may pass its limit by this share: more than any noise, less than any data.
LEEWAY = 1e-12
# What solvers overlook in a row or a reduced cost, at their default settings.
LP_NOISE = 1e-6
# Objective values that a solver or a user reports agree with ours to this share.
AGREEMENT = 1e-9

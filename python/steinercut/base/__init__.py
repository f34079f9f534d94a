"""What every layer shares: arrays, errors, tolerances, and the state of a solve."""

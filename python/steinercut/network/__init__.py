"""Streets as arrays: turns expanded, legs between places, and the way back to given edges."""

"""Streets as arrays: turns expanded, two-way streets folded, and the way back to given edges."""

"""Routes and bounds on one-way streets with too many stops for one matrix, a region at a time."""

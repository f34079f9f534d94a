"""One vehicle whose jobs are groups of places. Its engines come from the other families."""

"""One route that chooses its jobs."""

"""Closed walks through the terminals of a sparse network."""

"""Engines on the shortest paths between places, with a column for each pair of them."""

"""Walks that meet each of some groups of nodes or arcs."""

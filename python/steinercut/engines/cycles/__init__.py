"""Cycles through all stops of a matrix, symmetric or not."""

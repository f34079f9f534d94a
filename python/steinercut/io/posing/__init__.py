"""Posing a problem on what was read."""

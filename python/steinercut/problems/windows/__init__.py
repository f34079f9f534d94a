"""The Steiner TSP with time windows, on edges that have a cost and a time."""

from .instance import TimeWindows

__all__ = ["TimeWindows"]

"""The multiple Steiner TSP with order constraints: edges that hold an ordered cycle per tour."""

from .instance import OrderedTours

__all__ = ["OrderedTours"]

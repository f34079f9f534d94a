"""The TSP on a matrix, symmetric or not: each node exactly once."""

from .instance import Tsp

__all__ = ["Tsp"]

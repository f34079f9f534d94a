"""The Steiner TSP: one cheapest closed walk through the required nodes."""

from .instance import SteinerTsp

__all__ = ["SteinerTsp"]

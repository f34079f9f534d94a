"""Routes from several depots: the multi-depot and the location Steiner TSP."""

from .instance import Location, MultiDepot

__all__ = ["Location", "MultiDepot"]

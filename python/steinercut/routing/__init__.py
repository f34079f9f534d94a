"""What is to be driven, in numbers and arrays. Problems translate into it, and engines solve it."""

from .routing import Feature, Jobs, Matrix, Names, NoPlan, Pairs, Routing, Vehicle, Windows

__all__ = ["Feature", "Jobs", "Matrix", "Names", "NoPlan", "Pairs", "Routing", "Vehicle", "Windows"]

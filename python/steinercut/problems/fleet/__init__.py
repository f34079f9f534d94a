"""Vehicles serve jobs, at the least sum of travel, fees, and the prizes of what is left."""

from .instance import Fleet

__all__ = ["Fleet"]

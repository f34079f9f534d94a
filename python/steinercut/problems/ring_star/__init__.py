"""The multi-depot ring star: rings through depots, with the other customers assigned to them."""

from .instance import RingStar

__all__ = ["RingStar"]

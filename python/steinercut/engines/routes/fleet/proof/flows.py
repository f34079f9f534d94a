"""The legs that the master's solution drives."""

from dataclasses import dataclass

import numpy as np

from .....base.arrays import Ints, Reals
from .....base.lists import Lists
from .setting import Point


@dataclass(frozen=True)
class Flows:
    """One entry for each leg of each walk, between stations."""

    tails: Ints
    heads: Ints
    kinds: Ints
    values: Reals

    @staticmethod
    def of(point: Point) -> "Flows":
        walks = Lists(*point.columns.walks())
        legs = np.flatnonzero(walks.owners[:-1] == walks.owners[1:])
        owners = walks.owners[legs]
        return Flows(
            walks.items[legs],
            walks.items[legs + 1],
            point.columns.kinds()[owners],
            point.values[owners],
        )

    def summed(self, firsts: Ints, seconds: Ints) -> tuple[Ints, Ints, Reals]:
        """Add up the legs that have the same two numbers."""
        width = int(seconds.max(initial=0)) + 1
        keys, inverse = np.unique(firsts.astype(int) * width + seconds, return_inverse=True)
        return (
            keys // width,
            keys % width,
            np.bincount(inverse, self.values, len(keys)).astype(float),
        )

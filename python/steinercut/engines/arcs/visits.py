"""The model of rings that may leave stops out."""

import numpy as np

from ...base.arrays import Flags, Ints, Reals, spread
from ...solvers.model import Model
from .columns import Columns


class VisitModel:
    """Column v counts the visits of stop v, and the arcs follow. Any others are added as loops.

    An undirected ring has three stops or more.
    """

    def __init__(self, size: int, directed: bool, tails: Ints, heads: Ints, lengths: Reals) -> None:
        self._size = size
        self._directed = directed
        self._tails = tails.astype(np.int32)
        self._heads = heads.astype(np.int32)
        self.lengths = lengths
        self.model = model = Model()
        self.visits = visits = model.add_columns(self._size, priority=1)
        self.arcs = model.add_columns(len(self.lengths))
        for arcs_per_visit in (1, 1) if directed else (2,):
            model.equal(self._size, 0, (visits, visits, -arcs_per_visit))

    @staticmethod
    def of_pairs(lengths: Reals, usable: Flags, directed: bool) -> "VisitModel":
        """Without directions, only the pairs above the diagonal are read."""
        size = len(lengths)
        usable = usable & ~np.eye(size, dtype=bool) if directed else np.triu(usable, 1)
        tails, heads = np.nonzero(usable)
        return VisitModel(size, directed, tails, heads, lengths[usable])

    def columns(self) -> Columns:
        count = self.model.column_count
        tails, heads = np.zeros((2, count), dtype=np.int32)
        tails[self.visits] = heads[self.visits] = self.visits
        tails[self.arcs] = self._tails
        heads[self.arcs] = self._heads
        lengths = spread(count, self.arcs, self.lengths)
        return Columns.numbered(self._size, self._directed, tails, heads, lengths)

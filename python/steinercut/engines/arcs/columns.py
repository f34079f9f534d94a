"""The columns of a model on arcs, and cuts on them that need no entry for each pair."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals, positions
from ...solvers.model import Rows
from .sample import nearest_pairs, steps_of


@dataclass(frozen=True)
class Columns:
    """Arcs between stops, which may be parallel, and loops for the model's other columns.

    Unless they are `directed`, each arc stands for both ways.

    Each has an id, its number in the whole model, which it keeps when others are left out.
    """

    size: int
    directed: bool
    tails: Ints
    heads: Ints
    lengths: Reals
    ids: Ints

    @staticmethod
    def numbered(size: int, directed: bool, tails: Ints, heads: Ints, lengths: Reals) -> "Columns":
        ids = np.arange(len(tails), dtype=np.int32)
        return Columns(size, directed, tails.astype(np.int32), heads.astype(np.int32), lengths, ids)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def core(self) -> _core.Columns:
        return _core.Columns(self.size, self.tails, self.heads, self.ids)

    def take(self, kept: Ints | Flags) -> "Columns":
        arrays = self.tails[kept], self.heads[kept], self.lengths[kept], self.ids[kept]
        return Columns(self.size, self.directed, *arrays)

    def among(self, stops: Ints) -> tuple["Columns", Flags]:
        """Return the arcs between these stops, which are numbered anew, and which they were."""
        number = positions(self.size, stops)
        tails = number[self.tails]
        heads = number[self.heads]
        kept = (tails >= 0) & (heads >= 0) & (tails != heads)
        arrays = tails[kept], heads[kept], self.lengths[kept]
        return Columns.numbered(len(stops), self.directed, *arrays), kept

    def likely(self, circuits: Sequence[Ints], per_stop: int) -> Flags:
        """Mark the loops, the steps of some circuits, and the shortest arcs at each stop."""
        arcs = self.tails != self.heads
        lengths = np.full((self.size, self.size), np.inf)
        lengths[self.tails[arcs], self.heads[arcs]] = self.lengths[arcs]
        if not self.directed:
            lengths[self.heads[arcs], self.tails[arcs]] = self.lengths[arcs]
        likely = nearest_pairs(lengths, per_stop) | steps_of(circuits, self.size)
        return np.asarray(
            ~arcs | (likely if self.directed else likely | likely.T)[self.tails, self.heads]
        )

    def walk_from(self, start: int) -> Ints:
        """Return the stops along these arcs, if they are circuits that meet only at `start`."""
        arcs = self.take(self.tails != self.heads)
        if not self.directed:
            graph = _core.Graph(self.size, arcs.tails, arcs.heads)
            walk = _core.euler_walk(graph, np.ones(len(arcs)), start)
            return np.append(start, walk[walk != start])
        after = dict(zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True))
        order = [start]
        while after[order[-1]] != start:
            order.append(after[order[-1]])
        return np.array(order)

    def order_near(self, values: Reals, stops: Ints, lengths: Reals, rng: random.Random) -> Ints:
        """Lead from the first stop through the others, by arcs of high value or else short ones."""
        noise = np.random.default_rng(rng.getrandbits(31)).random(len(values))
        liking = np.zeros((self.size, self.size))
        np.add.at(liking, (self.tails, self.heads), values * (values + noise))
        if not self.directed:
            liking += liking.T
        order = [int(stops[0])]
        left = stops[1:]
        while len(left):
            liked = liking[order[-1], left]
            best = liked.argmax() if liked.any() else lengths[order[-1], left].argmin()
            order.append(int(left[best]))
            left = np.delete(left, best)
        return np.array(order)


@dataclass(frozen=True)
class ArcRows:
    """Cuts that are stated on classes of stops, and on the ids of a few columns."""

    columns: Columns
    cuts: _core.CircuitCuts

    @cached_property
    def rhs(self) -> Reals:
        return self.cuts.rhs()

    @property
    def equalities(self) -> Flags:
        return np.zeros(len(self.rhs), dtype=bool)

    def take(self, kept: Flags) -> "ArcRows":
        return replace(self, cuts=self.cuts.take(kept))

    def joined(self, more: "ArcRows") -> "ArcRows":
        return replace(more, cuts=self.cuts.joined(more.cuts))

    def narrowed(self, columns: Ints) -> "ArcRows":
        return replace(self, columns=self.columns.take(columns))

    def without_columns(self, gone: Flags) -> "ArcRows":
        return self

    def on_columns(self, columns: Ints) -> Rows:
        return Rows(*self.cuts.rows(self.columns.take(columns).core))

    def weighted_sum(self, weights: Reals) -> Reals:
        return self.cuts.weighted_sum(self.columns.core, weights)

    def weighted_table(self, weights: Reals) -> Reals:
        return self.cuts.weighted_table(self.columns.core, weights).reshape(self.columns.size, -1)

"""The columns of a cycle's model, and rows on them that need no entry for each pair of stops."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals
from ...solvers.model import Rows


@dataclass(frozen=True)
class Arcs:
    """The steps that a cycle may take. Unless they are `directed`, each stands for both ways."""

    size: int
    directed: bool
    tails: Ints
    heads: Ints
    lengths: Reals

    @cached_property
    def graph(self) -> _core.Graph:
        return _core.Graph(self.size, self.tails, self.heads)

    def take(self, columns: Ints) -> "Arcs":
        return replace(
            self,
            tails=self.tails[columns],
            heads=self.heads[columns],
            lengths=self.lengths[columns],
        )

    def order_at(self, point: Reals) -> Ints:
        """Return the stops in the order of a whole point that is one cycle."""
        used = self.take(np.flatnonzero(point > 0.5))
        order = _core.euler_walk(used.graph, np.ones(len(used.tails)), 0)[:-1]
        forwards = ((used.tails == order[0]) & (used.heads == order[1])).any()
        return order if forwards else np.roll(order[::-1], 1)


@dataclass(frozen=True)
class DegreeRows:
    """Each stop is left once and entered once; without directions, it has two edges."""

    arcs: Arcs

    @property
    def rhs(self) -> Reals:
        size = self.arcs.size
        return np.ones(2 * size) if self.arcs.directed else np.full(size, 2.0)

    @property
    def equalities(self) -> Flags:
        return np.ones(len(self.rhs), dtype=bool)

    def narrowed(self, columns: Ints) -> "DegreeRows":
        return DegreeRows(self.arcs.take(columns))

    def on_columns(self, columns: Ints) -> Rows:
        arcs, places = self.arcs.take(columns), np.arange(len(columns))
        entries = [(arcs.tails, places, 1), (self._first_entering + arcs.heads, places, 1)]
        return Rows.of(len(self.rhs), self.rhs, entries, equal=True)

    def weighted_sum(self, weights: Reals) -> Reals:
        return weights[self.arcs.tails] + weights[self._first_entering :][self.arcs.heads]

    @property
    def _first_entering(self) -> int:
        return self.arcs.size if self.arcs.directed else 0


@dataclass(frozen=True)
class ClassRows:
    """Cuts that are stated on classes of stops."""

    arcs: Arcs
    cuts: _core.ClassCuts
    rhs: Reals

    @property
    def equalities(self) -> Flags:
        return np.zeros(len(self.rhs), dtype=bool)

    def take(self, kept: Flags) -> "ClassRows":
        return ClassRows(self.arcs, self.cuts.take(kept), self.rhs[kept])

    def joined(self, more: "ClassRows") -> "ClassRows":
        return ClassRows(more.arcs, self.cuts.joined(more.cuts), np.append(self.rhs, more.rhs))

    def narrowed(self, columns: Ints) -> "ClassRows":
        return replace(self, arcs=self.arcs.take(columns))

    def without_columns(self, gone: Flags) -> "ClassRows":
        return self

    def on_columns(self, columns: Ints) -> Rows:
        return Rows(*self.cuts.rows(self.arcs.take(columns).graph))

    def weighted_sum(self, weights: Reals) -> Reals:
        return self.cuts.weighted_sum(self.arcs.graph, weights)

    def weighted_table(self, weights: Reals) -> Reals:
        return self.cuts.weighted_table(weights).reshape(self.arcs.size, -1)

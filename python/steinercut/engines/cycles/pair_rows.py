"""Rows over all pairs of stops, kept in forms that need no entry for each pair."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals
from ..._core import SetCut, TourKind
from ...solvers.model import Rows


@dataclass(frozen=True)
class Pairs:
    """The columns of a cycle's model: the edges that may be in it."""

    size: int
    tails: Ints
    heads: Ints

    def graph(self, columns: Ints) -> _core.Graph:
        return _core.Graph(self.size, self.tails[columns], self.heads[columns])


@dataclass(frozen=True)
class DegreeRows:
    """Each stop has two edges."""

    pairs: Pairs

    @property
    def rhs(self) -> Reals:
        return np.full(self.pairs.size, 2.0)

    @property
    def equalities(self) -> Flags:
        return np.ones(self.pairs.size, dtype=bool)

    def on_columns(self, columns: Ints) -> Rows:
        pairs, places = self.pairs, np.arange(len(columns))
        entries = [(ends[columns], places, 1) for ends in (pairs.tails, pairs.heads)]
        return Rows.of(pairs.size, 2, entries, equal=True)

    def weighted_sum(self, weights: Reals) -> Reals:
        return weights[self.pairs.tails] + weights[self.pairs.heads]


@dataclass(frozen=True)
class SetRows:
    """Cuts as sets of stops."""

    pairs: Pairs
    cuts: list[SetCut]
    rhs: Reals

    @property
    def equalities(self) -> Flags:
        return np.zeros(len(self.rhs), dtype=bool)

    def take(self, kept: Flags) -> "SetRows":
        return replace(self, cuts=list(compress(self.cuts, kept)), rhs=self.rhs[kept])

    def joined(self, more: "SetRows") -> "SetRows":
        return replace(self, cuts=self.cuts + more.cuts, rhs=np.append(self.rhs, more.rhs))

    def without_columns(self, gone: Flags) -> "SetRows":
        return self

    def on_columns(self, columns: Ints) -> Rows:
        return Rows(*_core.set_cut_rows(self.pairs.graph(columns), self.cuts, TourKind.cycle))

    def weighted_sum(self, weights: Reals) -> Reals:
        size = self.pairs.size
        negated = _core.subtract_cycle_rows(self.cuts, weights, size, np.zeros(size * size))
        return -negated.reshape(size, size)[self.pairs.tails, self.pairs.heads]

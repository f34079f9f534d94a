"""A first root on a sample of the pairs of stops, where all of them would not fit in memory.

Its duals price the other pairs in one matrix. That gives a bound for the whole problem, and rules
out most pairs for the proof that follows.
"""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, cast

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals
from ...base.run import TOO_MUCH_MEMORY, Run
from ...base.search import Search
from ...base.tolerances import ROUNDING
from ...solvers.cut_and_price import LoopSettings, Stall
from ...solvers.model import Model
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import CutSource, RowSource

# Pricing all pairs costs as much as building this many coefficients for each.
ENTRIES_PER_PAIR = 0.2


# With more usable pairs than the first, a sample goes first. A proof takes up to the second.
LEAST_PAIRS = 1_200_000
MOST_PAIRS = 4_000_000
# The matrices of all pairs take as much memory as this share of them would as columns.
MATRICES_SHARE = 0.12
# The sample has so many steps from and to each stop, and so many for each size of cluster.
NEAREST = 25
NEAREST_ELSEWHERE = 4
# All pairs are priced once in so many pricings of the sample.
PRICING_PERIOD = 5


class _PairCuts(Protocol):
    def weighted_table(self, weights: Reals) -> Reals:
        """Return at least the weighted sum of the cuts' coefficients, for each pair of stops."""


class Sample:
    """`kept` are its pairs, and `usable` those that a better solution may still have.

    The model on it begins with the degree equations: the tails', and then the heads' if it is
    directed. A pair that is left out has no other coefficients than these, those in the cuts, and
    its length times `length_price` of the model's duals.
    """

    def __init__(
        self, lengths: Reals, usable: Flags, directed: bool, needed: Flags, run: Run
    ) -> None:
        """Without directions, the flags are symmetric. `needed` pairs are kept in any case."""
        run.afford(ENTRIES_PER_PAIR * lengths.size)
        self.usable = usable
        self._lengths = lengths
        self._directed = directed
        self._run = run
        self.length_price: Callable[[Reals], float] = lambda duals: 1
        kept = needed | nearest_pairs(lengths, NEAREST) | _pairs_between_clusters(lengths, run)
        self.kept: Flags = usable & (kept if directed else kept | kept.T)

    @staticmethod
    def is_needed(usable: Flags, directed: bool) -> bool:
        return _count(usable, directed) > LEAST_PAIRS

    def loop(
        self,
        model: Model,
        first: Flags,
        search: Search[Any],
        run: Run,
        settings: LoopSettings,
        fixed_rows: RowSource,
    ) -> NodeLoop:
        """Return a cutting loop for the model on the sample."""
        loop = _SampleLoop(model, first, search, run, settings, fixed_rows)
        loop.sample = self
        return loop

    def what_remains(self) -> Flags:
        """Return the pairs for the proof. Raises OutOfTime if they are too many."""
        room = MOST_PAIRS - MATRICES_SHARE * self.usable.size
        if _count(self.usable, self._directed) > room:
            self._run.give_up(TOO_MUCH_MEMORY)
        return self.usable

    def price(self, bound: float, duals: Reals, cut_terms: Reals, cutoff: float) -> float:
        """Return the whole problem's bound, from the sample's. `cut_terms` are overwritten."""
        size = len(self._lengths)
        reduced = np.negative(cut_terms, out=cut_terms)
        reduced -= duals[:size, None]
        reduced -= duals[size * self._directed :][:size]
        price = self.length_price(duals)
        for row, lengths, usable in zip(reduced, self._lengths, self.usable, strict=True):
            row[usable] += price * lengths[usable]
        left_out = self.usable & ~self.kept
        # A pair that is left out lowers the bound by its reduced cost, if that is negative. Each
        # stop has one step out, or two edges that it shares with their other ends.
        gain = float(reduced.min(axis=1, where=left_out, initial=0).sum())
        bound += gain - ROUNDING * (abs(gain) + float(np.abs(duals).sum()))
        ruled_out = left_out & (reduced > max(cutoff - bound, 0))
        self.usable = self.usable & ~(ruled_out if self._directed else ruled_out & ruled_out.T)
        return bound


class _SampleLoop(NodeLoop):
    """Its own bound holds for the sample alone, so it rules out none of its columns."""

    sample: Sample
    _pricings = 0

    def tighten(self, separate: Callable[[Reals], CutSource], stall: Stall | None = None) -> bool:
        solved = super().tighten(separate, stall)
        self._price_all_pairs()
        return solved

    def price(self) -> Reals:
        bounds = self.lower, self.upper
        reduced = super().price()
        self.lower, self.upper = bounds
        self._pricings += 1
        if self._pricings % PRICING_PERIOD == 0:
            self._price_all_pairs()
        return reduced

    def _price_all_pairs(self) -> None:
        size = len(self.sample.kept)
        pool = self._pool
        if self.run.expired():
            return
        with self.run.timed("pricing"):
            bound, _ = self._dual_bound(self.model.cost, self._fixed_duals, pool.duals)
            cuts = cast(_PairCuts | None, pool.source)
            terms = cuts.weighted_table(pool.duals) if cuts else np.zeros((size, size))
            bound = self.sample.price(bound, self._fixed_duals, terms, self.search.cutoff)
        self.search.raise_bound(bound)

    def _raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)


def nearest_pairs(lengths: Reals, per_stop: int) -> Flags:
    """Mark the shortest steps from and to each stop. A stop may count as its own nearest."""
    marked = np.zeros(lengths.shape, dtype=bool)
    count = min(per_stop, len(lengths) - 1)
    for matrix, marks in ((lengths, marked), (lengths.T, marked.T)):
        for row, row_marks in zip(matrix, marks, strict=True):
            row_marks[np.argpartition(row, count)[:count]] = True
    return marked


def _pairs_between_clusters(lengths: Reals, run: Run) -> Flags:
    """Mark the shortest steps between each stop and other clusters, as those merge (Boruvka).

    In a remote cluster, all of a stop's nearest lie in that cluster too.
    """
    marked = np.zeros(lengths.shape, dtype=bool)
    stops = np.arange(len(lengths))
    cluster: Ints = stops
    while cluster.any() and not run.expired():
        onward = _nearest_elsewhere(lengths, cluster)
        # While all clusters are small, these steps are among the nearest anyway.
        if np.bincount(cluster).max() > NEAREST - NEAREST_ELSEWHERE:
            marked[stops[:, None], onward] = True
            marked[_nearest_elsewhere(lengths.T, cluster), stops[:, None]] = True
        nearest = onward[:, 0]
        by_length = np.argsort(lengths[stops, nearest])
        _, firsts = np.unique(cluster[by_length], return_index=True)
        tails = by_length[firsts]
        links = _core.Graph(len(tails), cluster[tails], cluster[nearest[tails]])
        cluster = _core.components(links, np.ones(len(tails)), 0)[cluster]
    return marked


def _nearest_elsewhere(lengths: Reals, cluster: Ints) -> Ints:
    """Return a few stops for each row, the first of which is the nearest in another cluster."""
    count = min(NEAREST_ELSEWHERE, len(lengths) - 1)
    nearest = np.empty((len(lengths), count), dtype=int)
    for stop, row in enumerate(lengths):
        # NaN sorts behind even an infinite length.
        outward = np.where(cluster == cluster[stop], np.nan, row)
        nearest[stop] = np.argpartition(outward, (0, count))[:count]
    return nearest


def steps_of(circuits: Sequence[Ints], size: int) -> Flags:
    marked = np.zeros((size, size), dtype=bool)
    for circuit in circuits:
        marked[circuit, np.roll(circuit, -1)] = True
    return marked


def _count(pairs: Flags, directed: bool) -> int:
    return int(np.count_nonzero(pairs)) // (1 if directed else 2)

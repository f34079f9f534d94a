"""The LP over a tour's edges, tightened by connectivity cuts and combs."""

import math
from collections.abc import Callable
from itertools import compress, count

import numpy as np

from ... import _core, solvers
from ..._arrays import Flags, Ints, Reals
from ..._core import Effort, SetCut, TourKind
from ..._run import Run
from ..._search import Search
from ...solvers.model import NO_ROWS, Rows
from ...solvers.session import counted

CONNECTIVITY_CUTS_PER_ROUND = 1000
COMBS_PER_ROUND = 150
SHRINKINGS = 20
# A cut leaves the LP after being slack in this many solves running.
OLDEST_SLACK = 4
# Combs stop when three rounds close less than this share of the gap.
STALL = 0.08


class Relaxation:
    """The rows are the degrees of the terminals and `side_rows`, which stay, and then `cuts`."""

    def __init__(
        self,
        graph: _core.Graph,
        cost: Reals,
        terminal: Flags,
        kind: TourKind,
        run: Run,
        side_rows: Rows = NO_ROWS,
    ) -> None:
        self.graph, self.cost, self.terminal, self.kind = graph, cost, terminal, kind
        self.cuts: list[SetCut] = []
        self.point: Reals = np.zeros(graph.edge_count)
        self.value = -math.inf
        self._run, self._seeds = run, count(run.seed)
        self._degree_count = int(terminal.sum())
        self._side_rows, self._fixed_count = side_rows, self._degree_count + len(side_rows)
        self._duals: Reals = np.zeros(self._fixed_count)
        self._ages = np.zeros(0, dtype=int)
        # Costs near a thousand suit the LP solver's absolute tolerances.
        self._scale = 2.0 ** (
            10 - math.frexp(float(np.median(cost[cost > 0])) if cost.any() else 1)[1]
        )
        self._lp = solvers.linear_program(run)
        self._add_columns(cost, Rows.of(len(cost), 0, []))
        self._lp.add_rows(self.rows(graph, []))

    def close(self) -> None:
        self._lp.close()

    @property
    def degree_duals(self) -> Reals:
        duals = self._duals[: self._degree_count]
        return duals if self.kind == TourKind.cycle else np.maximum(duals, 0)

    @property
    def cut_duals(self) -> Reals:
        return np.maximum(self._duals[self._fixed_count :], 0)

    def degree_rows(self, graph: _core.Graph) -> Rows:
        row = np.where(self.terminal, np.cumsum(self.terminal) - 1, -1)
        entries = [
            (row[ends], np.arange(graph.edge_count), 1) for ends in (graph.tails, graph.heads)
        ]
        return Rows.of(self._degree_count, 2, entries, equal=self.kind == TourKind.cycle)

    def dual_bound(self) -> tuple[float, Reals]:
        """Return a bound on tours within the LP's edges, and the edges' reduced costs.

        It is worked out here from the duals alone, so it holds however inexact they are.
        """
        rows, duals = self.binding_rows()
        reduced = self.cost - rows.weighted_sum(duals, len(self.cost))
        most_times = 1 if self.kind == TourKind.cycle else 2
        return float(duals @ rows.rhs + most_times * np.minimum(reduced, 0).sum()), reduced

    def tighten(self, search: Search[Ints], comb_rounds: int) -> None:
        """Cut until connected, with up to so many rounds of combs while they close the gap."""
        comb_rounds *= self._run.uses("combs")
        values: list[float] = []
        solves = 0
        while self.solve() and self.value <= search.cutoff:
            if (solves := solves + 1) % 10 == 0 and self.kind == TourKind.walk:
                search.raise_bound(self.dual_bound()[0])
            combing = 0 < len(values) <= comb_rounds
            if not combing and self.separate(combs=False):
                continue
            if len(values) > comb_rounds:
                break
            values.append(self.value)
            gained = values[-1] - values[-4] if len(values) > 3 else math.inf
            if gained < STALL * (search.cost - self.value):
                comb_rounds = 0
            if not self.separate(combs=len(values) <= comb_rounds):
                break

    def binding_rows(self) -> tuple[Rows, Reals]:
        side_duals = np.maximum(self._duals[self._degree_count : self._fixed_count], 0)
        duals = [self.degree_duals, side_duals, self.cut_duals[self.cut_duals > 0]]
        return self.rows(self.graph, self.binding_cuts()), np.concatenate(duals)

    def binding_cuts(self) -> list[SetCut]:
        return list(compress(self.cuts, self.cut_duals > 0))

    def rows(self, graph: _core.Graph, cuts: list[SetCut]) -> Rows:
        """Return the rows that stay and some cuts; without side rows, on any edges."""
        return Rows.stack([self.degree_rows(graph), self._side_rows, self.cut_rows(graph, cuts)])

    def cut_rows(self, graph: _core.Graph, cuts: list[SetCut]) -> Rows:
        return Rows(*_core.set_cut_rows(graph, cuts, self.kind))

    def add_edges(self, graph: _core.Graph, cost: Reals) -> None:
        self._add_columns(cost, self.rows(graph, self.cuts).transposed(len(cost)))
        tails, heads = (
            np.append(self.graph.tails, graph.tails),
            np.append(self.graph.heads, graph.heads),
        )
        self.graph = _core.Graph(graph.node_count, tails, heads)
        self.cost, self.point = np.append(self.cost, cost), np.append(self.point, 0 * cost)

    def solve(self) -> bool:
        """Return False if the LP gave no optimum; the last duals then stay, and stay valid."""
        with self._run.timed("linear programs"):
            vertex = self._lp.solve()
        if vertex is None:
            return False
        self.point, self._duals = vertex.point, vertex.duals / self._scale
        self.value = vertex.value / self._scale
        return True

    def separate(self, combs: bool) -> int:
        """Add violated cuts, and return how many."""
        shrinkings, limit = (
            (SHRINKINGS, COMBS_PER_ROUND) if combs else (0, CONNECTIVITY_CUTS_PER_ROUND)
        )
        found, cuts = _core.separate_tour(
            self.graph, self.point, self.terminal, self.kind, shrinkings, limit, next(self._seeds)
        )
        rows = counted(self._run, found)
        if cuts:
            with self._run.timed("linear programs"):
                self._retire_old_cuts()
                self._lp.add_rows(rows)
            self.cuts += cuts
            self._ages = np.append(self._ages, np.zeros(len(cuts), dtype=int))
            self._duals = np.append(self._duals, np.zeros(len(cuts)))
        return len(cuts)

    def _add_columns(self, cost: Reals, entries: Rows) -> None:
        # A best walk crosses no edge thrice, and with no bound no reduced cost is negative.
        upper = np.full(len(cost), 1 if self.kind == TourKind.cycle else math.inf)
        self._lp.add_columns(np.minimum(cost * self._scale, 1e12), 0 * cost, upper, entries)

    def _retire_old_cuts(self) -> None:
        self._ages = np.where(self.cut_duals > 0, 0, self._ages + 1)
        old = self._ages >= OLDEST_SLACK
        if not self._run.uses("cut ageing") or old.sum() < 100 + 0.2 * len(old):
            return
        rows = self.cut_rows(self.graph, list(compress(self.cuts, old)))
        # A tight row may be in the basis even with a zero dual.
        old[old] = rows.activity(self.point) > rows.rhs + 1e-6
        removed = np.append(np.zeros(self._fixed_count, dtype=bool), old)
        self._lp.remove_rows(removed)
        self.cuts = list(compress(self.cuts, ~old))
        self._ages, self._duals = self._ages[~old], self._duals[~removed]


def tree_separator(
    graph: _core.Graph, terminal: Flags, kind: TourKind, run: Run
) -> Callable[[Reals, Effort], Rows]:
    """Return the separator for a model whose first columns are the edges of `graph`."""
    seeds = count(run.seed)

    def separate(point: Reals, effort: Effort) -> Rows:
        shrinkings = 4 if effort != Effort.integer and run.uses("combs") else 0
        values = point[: graph.edge_count]
        found, _ = _core.separate_tour(graph, values, terminal, kind, shrinkings, 30, next(seeds))
        return counted(run, found)

    return separate

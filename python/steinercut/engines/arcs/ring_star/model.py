"""The columns, degree rows and separators of a ring model."""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from .... import _core
from ...._core import Effort
from ....base.arrays import Flags, Ints, Reals, begun_at, flags, positions
from ....base.run import Ingredient, Run
from ....base.tolerances import LEAST_HINT
from ....solvers.model import Model, Rows
from ....solvers.session import counted

# A model and its separator cost as much to build as this many coefficients per matrix entry.
ENTRIES_PER_PAIR = 3


FIRST_NEIGHBOURS = 6
# Or one for every second node, if that is more.
CUTS_PER_ROUND = 150
# The number of shrunk support graphs in which combs are sought.
SHRINKINGS = 6


class RingModel:
    """Nodes below `depot_count` are depots. A solution has a list of nodes per depot, led by it.

    The columns are the edges, then a return trip for each edge at a depot, then `on_ring` for each
    customer, then the arcs that assign a customer to another node. Infinite lengths are no edges.
    """

    def __init__(
        self,
        lengths: Reals,
        depot_count: int,
        arcs: tuple[Ints, Ints] | None = None,
    ) -> None:
        self.size = len(lengths)
        self.depot_count = depot_count
        self.customers = customers = np.arange(depot_count, self.size)
        tails, heads = np.nonzero(np.triu(np.isfinite(lengths), 1))
        tails = tails[heads >= depot_count]
        heads = heads[heads >= depot_count]
        at_depot = tails < depot_count
        self.tails = np.append(tails, tails[at_depot])
        self.heads = np.append(heads, heads[at_depot])
        self.is_trip = np.arange(len(self.tails)) >= len(tails)
        self.crossings = 1 + self.is_trip
        self.lengths = lengths[self.tails, self.heads] * self.crossings
        assigned, hosts = arcs or (customers[:0], customers[:0])
        self._arcs = np.append(customers, assigned), np.append(customers, hosts)

        self.model = model = Model()
        self.edges = edges = model.add_columns(len(self.tails))
        self.on_ring = model.add_columns(len(customers), priority=1)
        self.assigned = model.add_columns(len(assigned))
        rows = np.arange(len(customers))
        ends = [(end - depot_count, edges, self.crossings) for end in (self.tails, self.heads)]
        model.equal(len(rows), 0, *ends, (rows, self.on_ring, -2))
        # Two depot edges at one customer would be a path from one depot to another.
        from_depot = np.where(self.tails < depot_count, self.heads - depot_count, -1)
        model.at_least(len(rows), 0, (from_depot, edges, -1), (rows, self.on_ring, 1))

    def limit_rings(self) -> None:
        """Add a column per depot for whether it has its one ring."""
        depots = np.arange(self.depot_count)
        rings = self.model.add_columns(len(depots), priority=2)
        leaving = np.where(self.tails < self.depot_count, self.tails, -1)
        self.model.equal(len(depots), 0, (leaving, self.edges, self.crossings), (depots, rings, -2))

    def first_columns(self, rings: Sequence[Ints], run: Run) -> Flags:
        """Return all columns but the assignments and the long edges that these rings do not use."""
        lengths = np.full((self.size, self.size), np.inf)
        lengths[self.tails, self.heads] = lengths[self.heads, self.tails] = (
            self.lengths / self.crossings
        )
        near = np.zeros_like(lengths, dtype=bool)
        nearest = np.argsort(lengths, axis=1)[:, :FIRST_NEIGHBOURS]
        np.put_along_axis(near, nearest, True, axis=1)
        for ring in rings:
            near[ring, np.roll(ring, 1)] = True
        first = ~flags(self.model.column_count, self.assigned)
        first[self.edges] = (near | near.T)[self.tails, self.heads]
        return first

    def separator(
        self,
        kept: Flags,
        run: Run,
        costs: _core.Distances | None,
        payments: Ints | None = None,
    ) -> Callable[[Reals, Effort], Rows]:
        """Return a separator whose rows hold only the kept columns.

        Without the `costs` of assignments it keeps to the published cuts. `payments` are a column
        per customer for what its assignment costs.
        """
        edges = np.flatnonzero(kept[self.edges])
        arcs = np.flatnonzero(np.append(self.on_ring >= 0, kept[self.assigned]))
        columns = np.append(edges, len(self.edges) + arcs)
        if payments is not None:
            columns = np.append(columns, payments)
        structure = _core.RingModel(
            _core.Graph(self.size, self.tails[edges], self.heads[edges]),
            np.arange(self.size) < self.depot_count,
            *(ends[arcs] for ends in self._arcs),
        )
        shrinkings = SHRINKINGS if run.uses(Ingredient.COMBS) else 0
        odd_holes = len(self.assigned) > 0 and run.uses(Ingredient.ODD_HOLES)
        separator = _core.RingSeparator(
            structure,
            self.is_trip[edges],
            costs is None,
            shrinkings,
            odd_holes,
            costs,
            payments is not None,
            run.threads,
        )
        seeds = count(run.seed)

        def separate(point: Reals, effort: Effort) -> Rows:
            most = max(CUTS_PER_ROUND, self.size // 2)
            found = separator.separate(point[columns], effort, most, next(seeds), run.deadline)
            return counted(run, found).renumbered(columns)

        return separate

    def point_of(self, rings: Sequence[Ints]) -> Reals:
        """Return the values that rings give to the edges and `on_ring`; all others are zero."""
        times = np.zeros((self.size, self.size))
        for ring in rings:
            np.add.at(times, (ring, np.roll(ring, 1)), 1)
        point = np.zeros(self.model.column_count)
        point[self.edges] = (times + times.T)[self.tails, self.heads] == self.crossings
        point[self.on_ring] = np.isin(self.customers, np.concatenate(rings))
        return point

    def rings_at(self, point: Reals) -> list[Ints]:
        """Read a feasible integer point."""
        used = np.flatnonzero(point[self.edges] > 0.5)
        graph = _core.Graph(self.size, self.tails[used], self.heads[used])
        walks = (_core.euler_walk(graph, self.crossings[used], d) for d in range(self.depot_count))
        return [np.append(walk[0], walk[walk >= self.depot_count]) for walk in walks]

    def rings_near(self, point: Reals, members: Ints, lengths: Reals) -> list[Ints]:
        """Follow the edges that a fractional point likes through `members`, depot by depot."""
        nodes = np.append(np.arange(self.depot_count), members)
        number = positions(self.size, nodes)
        values = np.where(
            (number[self.tails] >= 0) & (number[self.heads] >= 0), point[self.edges], 0
        )
        liked = np.argsort(-values, kind="stable")[: np.count_nonzero(values > LEAST_HINT)]
        distances = _core.Distances(len(nodes), lengths[np.ix_(nodes, nodes)].ravel())
        order = nodes[distances.greedy_tour(number[self.tails[liked]], number[self.heads[liked]])]
        order = begun_at(order, order.min())
        pieces = np.split(order, np.flatnonzero(order < self.depot_count)[1:])
        return sorted(pieces, key=lambda piece: piece[0])

"""What all models of the paper share: the columns of the edges, and the separated rows."""

from collections.abc import Callable

import numpy as np

from ... import _core
from ..._core import Effort
from ...base.arrays import Flags, Ints, Reals, positions, spread
from ...base.run import Run
from ...base.tolerances import LEAST_VIOLATION
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation, counted

CUTS_PER_ROUND = 200
STALL_ROUNDS = 10


class Crossings:
    """The paper's x for an edge's first crossing and y for the others, in a model of their own.

    Inequality (20) lets an odd degree through, so each degree is also twice a whole number. Those
    numbers are the best columns to branch on.
    """

    def __init__(self, graph: _core.Graph, cost: Reals, repeats: Ints, visited: Flags) -> None:
        """`repeats` is the most that each y may be."""
        self.model = model = Model()
        self.first = first = model.add_columns(graph.edge_count, cost)
        self.second = second = model.add_columns(graph.edge_count, cost, upper=repeats)
        self._is_single = repeats == 1
        shared = np.flatnonzero(~self._is_single)
        rows = np.arange(len(shared))
        model.at_least(
            len(rows), 0, (rows, first[shared], repeats[shared]), (rows, second[shared], -1)
        )
        nodes = np.arange(graph.node_count)
        most = np.bincount(np.append(graph.tails, graph.heads), np.tile(1 + repeats, 2), len(nodes))
        upper = np.maximum(most // 2, visited)
        self._visits = model.add_columns(len(nodes), lower=visited, upper=upper, priority=1)
        ends = [(end, own, 1) for end in (graph.tails, graph.heads) for own in (first, second)]
        model.equal(len(nodes), 0, *ends, (nodes, self._visits, -2))

    def formulation(
        self,
        separator: _core.TwoIndexSeparator,
        slots: Ints,
        accept: Callable[[Reals], object],
        follow: Callable[[Reals], object] | None,
        run: Run,
    ) -> Formulation:
        """`slots` says where the separator keeps each column that was added to the model.

        `follow` tries to make a solution from fractional crossings of the edges.
        """
        count = separator.column_count
        visits = count - len(self._visits) + np.arange(len(self._visits))
        slots = np.concatenate([self.first, self.second, visits, slots]).astype(int)
        number = positions(count, slots)
        self.model.add_rows(Rows(*separator.initial_rows()).renumbered(number))
        once = _OnceOrTwice(self.first[self._is_single], self.second[self._is_single], len(slots))

        def separate(point: Reals, effort: Effort) -> Rows:
            values = spread(count, slots, once.original(point))
            found = counted(run, separator.separate(values, effort, CUTS_PER_ROUND))
            return Rows.stack([once.rows(found.renumbered(number)), once.limits_broken_by(point)])

        def round_off(point: Reals) -> None:
            if follow:
                values = once.original(point)
                follow(values[self.first] + values[self.second])

        return Formulation(
            once.model(self.model),
            lambda point: accept(once.original(point)),
            separate,
            effort_at=lambda depth: Effort.heuristic,
            stall_rounds=STALL_ROUNDS,
            least_progress=0,
            round_off=round_off,
            has_parity=True,
        )


class _OnceOrTwice:
    """Where y is binary, the column of x holds x - y, which says that the edge is crossed once.

    The row y <= x is then a bound, and x <= 1 is a row that is seldom needed. So the LP has far
    fewer rows, and the parity cuts half as many entries.
    """

    def __init__(self, first: Ints, second: Ints, column_count: int) -> None:
        self._first = first
        self._second = second
        self._second_of = np.full(column_count, -1)
        self._second_of[first] = second

    def original(self, point: Reals) -> Reals:
        values = np.maximum(point, 0)
        values[self._first] += values[self._second]
        return values

    def rows(self, rows: Rows) -> Rows:
        owners = rows.row_of_entry
        seconds = self._second_of[rows.columns]
        own = (owners, rows.columns, rows.coefficients)
        added = (np.where(seconds < 0, -1, owners), np.maximum(seconds, 0), rows.coefficients)
        return Rows.of(len(rows), rows.rhs, [own, added], rows.equalities)

    def model(self, given: Model) -> Model:
        model = given.with_columns(np.arange(given.column_count), given.lower, given.upper)
        model.cost[self._second] += model.cost[self._first]
        model.add_rows(self.rows(given.rows))
        return model

    def limits_broken_by(self, point: Reals) -> Rows:
        is_broken = point[self._first] + point[self._second] > 1 + LEAST_VIOLATION
        rows = np.arange(is_broken.sum())
        return Rows.of(
            len(rows), -1, [(rows, own[is_broken], -1) for own in (self._first, self._second)]
        )

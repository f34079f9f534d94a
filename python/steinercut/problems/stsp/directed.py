"""One-way streets: an asymmetric TSP on the shortest paths between the stops."""

import time
from collections.abc import Callable
from itertools import count

import numpy as np

from ... import _core
from ..._arrays import Flags, Ints, Reals, flags
from ..._core import Effort, TourKind, Way
from ..._run import Run
from ..._search import Search
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from ..network import Network
from ..tours.local_search import LocalSearch
from ..tours.relaxation import tree_separator

FIRST_NEIGHBOURS = 6
CUTS_PER_ROUND = 100


class DirectedTour:
    """Stop 0 is left at the start and entered at the end, which makes an open route a cycle."""

    def __init__(self, network: Network, start: int, end: int, required: Ints, run: Run) -> None:
        self._network, self._run, self._seeds = network, run, count(run.seed)
        self._nodes = np.concatenate([[start], np.setdiff1d(required, [start, end]), [end]])
        # No route returns to a strong component that it has left, so it meets them in order.
        self._stage = _core.strong_components(network.graph)[self._nodes[1:-1]]
        order = _core.nearest_first(
            network.graph,
            network.scaled.values,
            Way.forwards,
            start,
            self._nodes[1:-1],
            self._stage,
        )
        self._first_order = np.append(0, 1 + order)

    def obstacle(self) -> str | None:
        net, nodes = self._network, self._nodes
        reached, returning = (
            np.isfinite(_core.distances_from(net.graph, net.scaled.values, int(node), way)[nodes])
            for node, way in ((nodes[0], Way.forwards), (nodes[-1], Way.backwards))
        )
        causes = []
        if not reached.all():
            apart = net.names("node", nodes[~reached])
            causes.append(f"{apart} cannot be reached from {net.names('node', nodes[:1])}")
        if len(trapped := nodes[1:][~returning[1:]]):
            last = net.names("node", nodes[-1:])
            causes.append(f"{net.names('node', trapped)} cannot be left for {last}")
        left = np.delete(np.arange(len(nodes) - 1), self._first_order)
        if not causes and len(left):
            pair = nodes[[self._first_order[-1], left[np.argmin(self._stage[left - 1])]]]
            causes.append(f"neither of {net.names('node', pair)} can be reached from the other")
        return "; ".join(causes) or None

    def solve(self, search: Search[Ints]) -> None:
        """A solution is the nodes to pass, from the start to the end."""
        self._search, run, net = search, self._run, self._network
        graph, cost = net.graph, net.scaled.values
        first = self._nodes[np.append(self._first_order, -1)]
        search.offer(
            first, float(cost[_core.walk_through(graph, cost, Way.forwards, first)[1]].sum())
        )
        self._best = self._first_order
        with run.timed("shortest paths"):
            table = _core.distance_table(graph, cost, Way.forwards, self._nodes, run.last_chance)
        between = table.reshape(len(self._nodes), -1)
        lengths = self._lengths = between[:-1, :-1].copy()
        lengths[:, 0] = between[:-1, -1]
        size, possible = len(lengths), np.isfinite(lengths)
        if size <= 2:
            search.finish()
            return
        finite = np.where(possible, lengths, 2 * search.cost + 1)
        self._distances = _core.Distances(size, finite.ravel())
        self._two_way = LocalSearch(
            _core.Distances(size, np.minimum(finite, finite.T).ravel()), run
        )
        self._improve(
            self._two_way.improve(self._first_order, kicks_per_stop=1)[0], steps_per_stop=20
        )

        run.afford(4 * size**2)
        tails, heads = np.nonzero(possible & ~np.eye(size, dtype=bool))
        model = Model()
        arcs = model.add_columns(len(tails), lengths[tails, heads])
        model.equal(size, 1, (tails, arcs, 1))
        model.equal(size, 1, (heads, arcs, 1))
        rank = np.minimum(*(np.argsort(np.argsort(finite, axis), axis) for axis in (0, 1)))
        rank[self._best, np.roll(self._best, -1)] = 0

        def accept(point: Reals) -> None:
            successor, order = heads[point > 0.5], [0]
            while len(order) < size:
                order.append(successor[order[-1]])
            self._offer(np.array(order))

        def round_off(point: Reals) -> None:
            self._improve(self._two_way.follow(tails, heads, point, 0)[0], steps_per_stop=5)

        sift_and_branch(
            Formulation(model, accept, round_off=round_off),
            lambda kept: _separator(size, tails, heads, kept, run),
            rank[tails, heads] <= FIRST_NEIGHBOURS, search, run,
        )  # fmt: skip

    def _improve(self, order: Ints, steps_per_stop: int) -> None:
        run = self._run
        for way in (order, order[::-1]) if run.uses("local search") else ():
            heat = 0.3 * self._search.cost / len(order)
            plan = _core.Annealing(steps_per_stop * len(order), heat, next(self._seeds))
            with run.timed("local search"):
                self._offer(_core.improve_directed_tour(self._distances, way, plan, run.deadline))

    def _offer(self, order: Ints) -> None:
        order = np.roll(order, -int(np.argmin(order)))
        cost = float(self._lengths[order, np.roll(order, -1)].sum())
        if self._search.offer(self._nodes[np.append(order, -1)], cost):
            self._best = order


def _separator(
    size: int, tails: Ints, heads: Ints, kept: Flags, run: Run
) -> Callable[[Reals, Effort], Rows]:
    """A directed cycle is a cycle, so the undirected combs hold for it too."""
    arcs = np.flatnonzero(kept)
    graph, everyone = _core.Graph(size, tails[arcs], heads[arcs]), np.ones(size, dtype=bool)
    combs = tree_separator(graph, everyone, TourKind.cycle, run)

    def separate(point: Reals, effort: Effort) -> Rows:
        start = time.perf_counter()
        rows = Rows(
            *_core.directed_cuts(
                graph, point[arcs], everyone, flags(size, [0]), 1e-4, CUTS_PER_ROUND
            )[0]
        )
        run.count_cuts("connectivity", len(rows), time.perf_counter() - start)
        if not len(rows) and effort != Effort.integer:
            rows = combs(point[arcs], effort)
        return rows.renumbered(arcs)

    return separate

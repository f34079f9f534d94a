"""All routes summed on the sparse network: exact with passable depots, a relaxation without."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from .... import _core
from ...._core import DepotRule
from ....base.arrays import Flags, Ints, Reals, flags, without
from ....base.run import Ingredient, Run
from ....base.search import Search
from ....routing import Routing
from ....routing.depots import exits_of
from ....solvers.model import Rows
from ...arcs.depots.search import COOLING_BEFORE_PROGRAM, Closure
from ...graphs import subgraph
from ..tours.crossings import CrossingSearch
from ..tours.narrow import Program
from ..tours.walk_bound import WalkBound
from .splitting import split_into_rings, unbalanced_depots


class Aggregate:
    """A search over sums, whose solution is None while the best routes are as good.

    Its bounds hold for routes; a sum counts only once it is split into them.
    """

    def __init__(self, routing: Routing, closure: Closure) -> None:
        self._routing = routing
        self._closure = closure
        self.search: Search[Ints | None] = Search(closure.search.integral, closure.search.bound)
        self.catch_up()
        self.search.relay_to(closure.search)

    def catch_up(self) -> None:
        self.search.offer(None, self._closure.search.cost)

    def offer(self, times: Reals | Ints, is_open: Flags) -> None:
        routing = self._routing
        whole = np.rint(times).astype(int)
        if (rings := split_into_rings(routing, whole, is_open)) is not None:
            self._closure.offer(rings)
        else:
            self._closure.repair(
                split_into_rings(replace(routing, depot_rule=DepotRule.passable), whole, is_open)
            )
        self.catch_up()
        self.search.offer(whole, float(whole @ routing.streets.cost + is_open @ routing.fees))


class DepotWalks(CrossingSearch):
    """The sum as one closed walk through a root.

    Where depots bar the way they merge into the root. Elsewhere a site has an edge to the root,
    crossed twice if it is open and costing half its fee.
    """

    def __init__(self, routing: Routing, closure: Closure, barriers: Ints, run: Run) -> None:
        """Of depots that bar the way, only the `barriers` do so here."""
        self._barriers = barriers
        self._routing = routing
        self._closure = closure
        self._aggregate = Aggregate(routing, closure)
        root = routing.streets.size
        count = len(routing.depots)
        tails = routing.streets.tails
        heads = routing.streets.heads
        cost = routing.streets.cost
        self._own_routes = routing.depot_rule == DepotRule.own_routes
        if self._own_routes:
            tails, heads = (np.where(routing.is_depot[ends], root, ends) for ends in (tails, heads))
            if routing.all_used:
                exits = exits_of(routing)
                self.side_rows = Rows.of(count, 2, [(exits.vehicles, exits.edges, 1)])
        else:
            if routing.most_used < count:
                self.side_rows = Rows.of(
                    1, -2 * routing.most_used, [(0, len(cost) + np.arange(count), -1)]
                )
            tails = np.append(tails, routing.depots)
            heads = np.append(heads, np.full(count, root))
            cost = np.append(cost, routing.fees / 2)
        terminal = np.append(routing.is_stop, True)
        super().__init__(
            _core.Graph(root + 1, tails, heads), cost, terminal, self._aggregate.search, run
        )

    def offer_edges(self, times: Reals | Ints) -> None:
        edges = self._routing.streets.graph.edge_count
        everyone = np.ones(len(self._routing.depots), dtype=bool)
        self._aggregate.offer(times[:edges], everyone if self._own_routes else times[edges:] > 0)

    def improve(self) -> None:
        self._closure.improve(COOLING_BEFORE_PROGRAM)
        self._aggregate.catch_up()

    def program_input(self, edges: Ints) -> tuple[_core.Graph, _core.WalkRules, Flags]:
        routing = self._routing
        if self._own_routes:
            terminal = routing.is_stop | (routing.is_depot & routing.all_used)
            others = without(routing.depots, self._barriers, len(terminal))
            rules = _core.WalkRules(terminal, self._barriers, others, [], -1)
            return subgraph(routing.streets.graph, edges), rules, flags(len(terminal), [])
        most = routing.most_used if len(self.side_rows) else -1
        rules = _core.WalkRules(
            self.terminal, [], [], edges >= routing.streets.graph.edge_count, most
        )
        return subgraph(self.graph, edges), rules, self.terminal


def solve_if_narrow(routing: Routing, closure: Closure, run: Run) -> None:
    """A depot becomes a barrier only once a best sum leads from it to another: barriers multiply
    the program's states, and most depots never need to be one."""
    limits = _core.WalkRules
    if limits.most_counted < routing.most_used < len(routing.depots) or not run.uses(
        Ingredient.DYNAMIC_PROGRAM
    ):
        return
    barriers = routing.depots[:0]
    while len(barriers) <= limits.most_barriers and not (closure.search.finished or run.expired()):
        walks = DepotWalks(routing, closure, barriers, run)
        program = Program(walks)
        program.solve_if_tiny()
        if program.beats_closure and not walks.search.finished:
            with closing(WalkBound(walks)) as bound:
                program.solve_with(bound)
        if not walks.search.finished or walks.search.solution is None:
            return
        unbalanced = unbalanced_depots(routing, walks.search.solution)
        more = without(unbalanced, barriers, routing.streets.size)
        if not len(more):
            return
        barriers = np.append(barriers, more)

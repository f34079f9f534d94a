"""Branch-and-cut on the streets, with connectivity, odd and zero-half cuts."""

import math
import threading
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from .... import _core
from ...._core import Effort
from ....base.arrays import Reals
from ....base.run import Ingredient
from ....routing.ends import is_closed, possible_ends, possible_starts, with_detour
from ....routing.search import OrderSearch
from ....solvers import cut_and_price
from ....solvers.cut_and_price import CutAndPrice, LoopSettings, Stall
from ....solvers.model import Rows
from ....solvers.root import Root, branch_on_what_remains
from ....solvers.row_sources import StoredRows
from ....solvers.session import Formulation, counted
from .loops import with_loops_as_dead_ends
from .model import crossings_of
from .network import cover_network


@dataclass(frozen=True)
class CoverRound:
    most_cuts: int
    # For zero-half cuts; `WindowEffort` in the core says what they do.
    windows_per_node: float = 0
    most_nodes: int = 150


OLDEST_SLACK = 4
STAGES = (
    (CoverRound(2000), Stall(rounds=20, share=0.02)),
    (CoverRound(300, windows_per_node=0.1), Stall(rounds=10, share=0.03)),
)
ROUND_IN_TREE = CoverRound(50, windows_per_node=0.1)
ROUNDS_PER_ROUNDING = 2


def solve_on_streets(search: OrderSearch, two_way: bool) -> None:
    """Raises OutOfTime."""
    _Proof(search, two_way).solve()


class _Proof:
    def __init__(self, search: OrderSearch, two_way: bool) -> None:
        self._search = search
        self._run = search.run
        self._two_way = two_way
        routing = search.routing
        size = routing.streets.size
        ends = np.union1d(possible_starts(routing), possible_ends(routing))
        if not is_closed(routing):
            # The model takes the detour once and for free; the length is for the rounding.
            long = min(search.cost, routing.streets.cost.sum()) + 1
            routing = with_detour(routing, long, two_way)
        once = np.arange(size, routing.streets.size)
        routing = with_loops_as_dead_ends(routing)
        with self._run.timed("reductions"):
            self._network = network = cover_network(routing, two_way, ends, self._run)
        self._crossings = crossings_of(network, network.number[once])
        root = int(network.number[routing.depot])
        groups = network.groups.arrays
        self._covering = _core.Covering(network.graph, groups, network.junction, root)
        self._separator = _core.CoverSeparator(self._covering, self._run.seed)
        self._lock = threading.Lock()
        self._cheapest_rounding = math.inf

    def solve(self) -> None:
        search = self._search
        run = self._run
        model = self._crossings.model
        self._round_off(np.zeros(model.column_count))
        run.afford(len(model.rows.columns))
        loop = LoopSettings(OLDEST_SLACK, model.column_count, batch=cut_and_price.LARGE_BATCH)
        everything = np.ones(model.column_count, dtype=bool)
        with closing(CutAndPrice(model, everything, search, run, loop)) as lp:
            root = Root(lp, self._round_off, ROUNDS_PER_ROUNDING)
            for plan, stall in STAGES:
                root.cut(partial(self._root_cuts, plan), stall)
                # Also at the time limit, since the rounding is all that improves the route.
                root.round_off(lp.point)
            lp.price()
        separate = partial(self._cuts, ROUND_IN_TREE)
        formulation = Formulation(model, self._round_off, separate, round_off=self._round_off)
        branch_on_what_remains(lp, formulation)

    def _root_cuts(self, plan: CoverRound, point: Reals) -> StoredRows:
        return StoredRows(self._cuts(plan, point, Effort.exact), len(point))

    def _cuts(self, plan: CoverRound, point: Reals, effort: Effort) -> Rows:
        run = self._run
        has_windows = plan.windows_per_node and run.uses(Ingredient.ZERO_HALF_CUTS)
        if effort == Effort.exact and not has_windows:
            effort = Effort.heuristic
        with self._lock:
            found = self._separator.separate(
                self._crossings.on_arcs(point),
                effort,
                plan.windows_per_node,
                plan.most_nodes,
                plan.most_cuts,
                run.deadline,
            )
        return self._crossings.on_columns(counted(run, found))

    def _round_off(self, point: Reals) -> None:
        if self._search.finished:
            return
        with suppress(_core.OutOfTime):
            with self._run.timed("local search"):
                order, cost = self._covering.round_to_order(
                    self._network.cost, self._crossings.on_arcs(point), self._run.last_chance
                )
            if cost < self._cheapest_rounding:
                self._search.offer_closed_order(order, self._two_way)
                self._cheapest_rounding = cost

"""Dynamic programming over a branch decomposition, pruned by the LP's dual values."""

from collections.abc import Iterable

import numpy as np

from ... import _core
from ..._arrays import Ints, spread
from ...solvers.model import NO_ROWS
from .relaxation import Relaxation
from .walks import Walks

# Thresholds on a decomposition's work. Below the first, keeping every state is quicker than
# solving an LP to drop some; above the last, branch-and-cut on the closure is quicker.
WORK_WITHOUT_BOUNDS = 1e4
WORK_WITHOUT_ANNEALING = 1e6
MOST_WORK = 1e11
MOST_STATES = 10**6


class Program:
    """The program on some of the edges, outside which no better solution goes."""

    def __init__(self, walks: Walks, edges: Ints | None = None, sweeps: int = 150) -> None:
        self._walks, run = walks, walks.run
        self._edges = np.arange(walks.graph.edge_count) if edges is None else edges
        graph, self._rules, roots = walks.program_input(self._edges)
        self._graph = _core.LooplessGraph(graph)
        with run.timed("decomposition"):
            self._plan = plan = _core.decompose(self._graph, roots, 2, run.seed, run.deadline)
            if WORK_WITHOUT_ANNEALING < plan.work < MOST_WORK**2 and run.uses("annealing"):
                self._plan = plan.annealed(sweeps, run.seed, run.deadline)

    @property
    def narrow(self) -> bool:
        fits = len(self._edges) > 1 and self._plan.width <= _core.Decomposition.widest
        return fits and self._plan.work <= MOST_WORK

    def solve_if_tiny(self) -> None:
        if self._plan.work <= WORK_WITHOUT_BOUNDS:
            self._solve([MOST_STATES], None)

    def solve_with(self, relaxation: Relaxation) -> None:
        """Try small tables on the connectivity bound, then large ones on the bound with combs."""
        walks, run = self._walks, self._walks.run
        relaxation.tighten(walks.search, comb_rounds=0)
        walks.useful_edges(relaxation)
        self._solve([100, 1000, 10_000], relaxation)
        if walks.search.finished or run.expired():
            return
        walks.improve()
        relaxation.tighten(walks.search, comb_rounds=100)
        edges = walks.useful_edges(relaxation)
        if not walks.search.finished and self.narrow:
            Program(walks, edges, sweeps=1000)._solve([3000, 100_000, MOST_STATES], relaxation)

    def _solve(self, table_sizes: Iterable[int], relaxation: Relaxation | None) -> None:
        """Run with ever larger tables. Too small ones still give a solution and a bound."""
        walks, run, search = self._walks, self._walks.run, self._walks.search
        rows, duals = relaxation.binding_rows() if relaxation else (NO_ROWS, np.zeros(0))
        rows = rows.on_columns(self._edges, walks.graph.edge_count)
        for most_states in table_sizes:
            if search.finished or not self.narrow:
                return
            with run.timed("dynamic program"):
                times, bound = _core.narrow_tour(
                    self._graph, walks.cost[self._edges], self._rules, self._plan,
                    (rows.starts, rows.columns, rows.coefficients, rows.rhs), duals,
                    search.cutoff, most_states, run.deadline,
                )  # fmt: skip
            if len(times):
                walks.offer_edges(spread(walks.graph.edge_count, self._edges, times))
            search.raise_bound(bound)

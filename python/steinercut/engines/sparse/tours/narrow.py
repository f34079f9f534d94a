"""Dynamic programming over a branch decomposition, pruned by the LP's dual values."""

from collections.abc import Iterable

import numpy as np

from .... import _core
from ....base.arrays import Ints, spread
from ....base.run import Ingredient
from ....solvers.model import NO_ROWS
from .crossings import CrossingSearch
from .walk_bound import WalkBound

# Below this work of a decomposition, keeping every state is quicker than an LP to drop some.
WORK_WITHOUT_BOUNDS = 1e4
WORK_WITHOUT_ANNEALING = 1e6
# Above the first it is hopeless; above the second, a tour is proven sooner on its closure.
MOST_WORK = 1e11
MOST_WORK_BESIDE_CLOSURE = 1e9
# Up to so many stops, the closure is also quicker than the second stage.
FEW_STOPS = 150
DECOMPOSITIONS = 2
# The first stage has the connectivity bound and all edges; the second has combs and fewer.
FIRST_SWEEPS = 150
FIRST_TABLES = (100, 1000, 10_000)
SECOND_SWEEPS = 1000
SECOND_TABLES = (3000, 100_000)
# A run with the largest tables takes so long that many more rounds of combs pay before it.
LARGEST_TABLE = 10**6
# Whether the tables overflow is much a matter of luck with the decomposition. So a run that
# closes this share of the LP's gap earns another, up to so many.
NEAR_MISS = 0.5
MOST_ATTEMPTS = 4


class Program:
    """The program on all edges, or in its second stage on those that a better solution may use."""

    def __init__(
        self, crossings: CrossingSearch, edges: Ints | None = None, attempt: int = 0
    ) -> None:
        self._crossings = crossings
        run = crossings.run
        sweeps = FIRST_SWEEPS if edges is None else SECOND_SWEEPS
        self._edges = np.arange(crossings.graph.edge_count) if edges is None else edges
        graph, self._rules, roots = crossings.program_input(self._edges)
        self._graph = _core.LooplessGraph(graph)
        with run.timed("decomposition"):
            trials = DECOMPOSITIONS
            seed = run.seed + attempt
            self._plan = plan = _core.decompose(self._graph, roots, trials, seed, run.deadline)
            promising = WORK_WITHOUT_ANNEALING < plan.work < MOST_WORK**2
            if promising and run.uses(Ingredient.ANNEALING):
                self._plan = plan.annealed(sweeps, seed, run.deadline)

    @property
    def narrow(self) -> bool:
        fits = len(self._edges) > 1 and self._plan.width <= _core.Decomposition.widest
        return fits and self._plan.work <= MOST_WORK

    @property
    def beats_closure(self) -> bool:
        return self.narrow and self._plan.work <= MOST_WORK_BESIDE_CLOSURE

    def solve_if_tiny(self) -> None:
        if self._plan.work <= WORK_WITHOUT_BOUNDS:
            self._solve([LARGEST_TABLE], None)

    def solve_with(self, bound: WalkBound, has_closure: bool = False) -> None:
        """Try small tables on the connectivity bound, then large ones on the bound with combs."""
        crossings = self._crossings
        bound.connect()
        self._solve(FIRST_TABLES, bound)
        few_stops = crossings.terminal.sum() <= FEW_STOPS
        if not crossings.is_open or (has_closure and few_stops):
            return
        crossings.improve()
        self._solve_on_useful_edges(bound, SECOND_TABLES, patient=False)
        for attempt in range(MOST_ATTEMPTS):
            self._solve_on_useful_edges(bound, [LARGEST_TABLE], True, attempt)
            search = crossings.search
            if search.bound - bound.value < NEAR_MISS * (search.cost - bound.value):
                return

    def _solve_on_useful_edges(
        self, bound: WalkBound, tables: Iterable[int], patient: bool, attempt: int = 0
    ) -> None:
        if self._crossings.is_open and self.narrow:
            bound.add_combs(patient)
            edges = bound.useful_edges()
            if self._crossings.is_open:
                Program(self._crossings, edges, attempt)._solve(tables, bound)

    def _solve(self, table_sizes: Iterable[int], lp: WalkBound | None) -> None:
        """Run with ever larger tables. Too small ones still give a solution and a bound."""
        crossings = self._crossings
        run = self._crossings.run
        search = self._crossings.search
        rows, duals = lp.binding_rows(self._edges) if lp else (NO_ROWS, np.zeros(0))
        for most_states in table_sizes:
            if search.finished or not self.narrow:
                return
            with run.timed("dynamic program"):
                times, bound = _core.narrow_tour(
                    self._graph, crossings.cost[self._edges], self._rules, self._plan,
                    (rows.starts, rows.columns, rows.coefficients, rows.rhs), duals,
                    search.cutoff, most_states, run.deadline, run.threads,
                )  # fmt: skip
            if len(times):
                crossings.offer_edges(spread(crossings.graph.edge_count, self._edges, times))
            search.raise_bound(bound)

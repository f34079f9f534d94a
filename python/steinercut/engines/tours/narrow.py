"""Dynamic programming over a branch decomposition, pruned by the LP's dual values."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ... import _core
from ..._arrays import Ints, spread
from ..._run import Ingredient
from ...solvers.model import NO_ROWS
from .crossings import CrossingSearch
from .walk_bound import WalkBound


@dataclass(frozen=True)
class ProgramSettings:
    # Below this work of a decomposition, keeping every state is quicker than an LP to drop some.
    work_without_bounds: float = 1e4
    work_without_annealing: float = 1e6
    # Above the first it is hopeless; above the second, a tour is proven sooner on its closure.
    most_work: float = 1e11
    most_work_beside_closure: float = 1e9
    # Up to so many stops, the closure is also quicker than the second stage.
    few_stops: int = 150
    decompositions: int = 2
    # The first stage has the connectivity bound and all edges; the second has combs and fewer.
    first_sweeps: int = 150
    first_tables: tuple[int, ...] = (100, 1000, 10_000)
    second_sweeps: int = 1000
    second_tables: tuple[int, ...] = (3000, 100_000)
    # A run with the largest tables takes so long that many more rounds of combs pay before it.
    largest_table: int = 10**6
    # Whether the tables overflow is much a matter of luck with the decomposition. So a run that
    # closes this share of the LP's gap earns another, up to so many.
    near_miss: float = 0.5
    most_attempts: int = 4


class Program:
    """The program on all edges, or in its second stage on those that a better solution may use."""

    def __init__(
        self, crossings: CrossingSearch, edges: Ints | None = None, attempt: int = 0
    ) -> None:
        self._crossings, run = crossings, crossings.run
        self._settings = settings = run.settings(ProgramSettings)
        sweeps = settings.first_sweeps if edges is None else settings.second_sweeps
        self._edges = np.arange(crossings.graph.edge_count) if edges is None else edges
        graph, self._rules, roots = crossings.program_input(self._edges)
        self._graph = _core.LooplessGraph(graph)
        with run.timed("decomposition"):
            trials, seed = settings.decompositions, run.seed + attempt
            self._plan = plan = _core.decompose(self._graph, roots, trials, seed, run.deadline)
            promising = settings.work_without_annealing < plan.work < settings.most_work**2
            if promising and run.uses(Ingredient.ANNEALING):
                self._plan = plan.annealed(sweeps, seed, run.deadline)

    @property
    def narrow(self) -> bool:
        fits = len(self._edges) > 1 and self._plan.width <= _core.Decomposition.widest
        return fits and self._plan.work <= self._settings.most_work

    @property
    def beats_closure(self) -> bool:
        return self.narrow and self._plan.work <= self._settings.most_work_beside_closure

    def solve_if_tiny(self) -> None:
        if self._plan.work <= self._settings.work_without_bounds:
            self._solve([self._settings.largest_table], None)

    def solve_with(self, bound: WalkBound, has_closure: bool = False) -> None:
        """Try small tables on the connectivity bound, then large ones on the bound with combs."""
        crossings = self._crossings
        bound.connect()
        self._solve(self._settings.first_tables, bound)
        few_stops = crossings.terminal.sum() <= self._settings.few_stops
        if not crossings.is_open or (has_closure and few_stops):
            return
        crossings.improve()
        settings = self._settings
        self._solve_on_useful_edges(bound, settings.second_tables, patient=False)
        for attempt in range(settings.most_attempts):
            self._solve_on_useful_edges(bound, [settings.largest_table], True, attempt)
            search = crossings.search
            if search.bound - bound.value < settings.near_miss * (search.cost - bound.value):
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
        crossings, run, search = self._crossings, self._crossings.run, self._crossings.search
        rows, duals = lp.binding_rows(self._edges) if lp else (NO_ROWS, np.zeros(0))
        for most_states in table_sizes:
            if search.finished or not self.narrow:
                return
            with run.timed("dynamic program"):
                times, bound = _core.narrow_tour(
                    self._graph, crossings.cost[self._edges], self._rules, self._plan,
                    (rows.starts, rows.columns, rows.coefficients, rows.rhs), duals,
                    search.cutoff, most_states, run.deadline,
                )  # fmt: skip
            if len(times):
                crossings.offer_edges(spread(crossings.graph.edge_count, self._edges, times))
            search.raise_bound(bound)

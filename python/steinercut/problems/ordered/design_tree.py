"""A best-first tree on the edges and degrees of a design, over the solver's LP.

Cuts grow far stronger as edges are fixed, and differ from branch to branch, so each node starts
from its parent's own. A node is dropped only by a bound worked out from the duals.
"""

import heapq
import math
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ..._arrays import Ints, Reals, positions, spread
from ..._core import Effort
from ...solvers.cut_and_price import CutAndPrice, LoopSettings, PoolSettings, Stall
from ...solvers.row_sources import StoredRows
from .branching import Chooser
from .design_cuts import DesignCuts
from .design_lp import Checkpoint, DesignLoop
from .tours import Tours


@dataclass(frozen=True)
class TreeSettings:
    # From this size on, this tree reaches a given gap far sooner. Below it, the solver's tree
    # reaches a proof as soon or sooner.
    least_nodes: int = 14
    least_tours: int = 15
    loop: LoopSettings = LoopSettings(3, columns_per_round=0, pool=PoolSettings(10, 0.1))
    first_stall: Stall = Stall(rounds=10, share=0.01)
    stall: Stall = Stall(rounds=2, share=0.03)
    nodes_per_rounding: int = 50
    # The best solution is annealed again at this node, and each time the count has grown by this
    # factor. The runs grow with the tree, and so keep to a share of its time.
    first_polish: int = 25
    polish_growth: int = 3
    polish_steps_per_node: int = 15
    most_polish_steps: int = 100_000
    # The coefficients that all waiting nodes may hold. Later nodes start from any LP.
    most_saved_entries: float = 6e7


@dataclass(frozen=True)
class _Step:
    """What made a node: side 0 lowers the column by `change`, and side 1 raises it."""

    column: int
    side: int
    change: float


@dataclass(order=True)
class _Node:
    bound: float
    # The lower and the upper bound of each column.
    limits: Ints = field(compare=False)
    step: _Step | None = field(default=None, compare=False)
    start: Checkpoint | None = field(default=None, compare=False)

    @property
    def saved_entries(self) -> int:
        return len(self.start.cuts.columns) if self.start else 0


def search_designs(tours: Tours, cuts: DesignCuts, root: CutAndPrice) -> None:
    """Improve the search, which has a solution, among the edges that the root has not ruled out.

    A gap is left in time only where the LP's duals are too rough to prove a bound.
    """
    tours.run.leave_root()
    with closing(_Tree(tours, cuts, root)) as tree:
        tree.search()


class _Tree:
    def __init__(self, tours: Tours, cuts: DesignCuts, root: CutAndPrice) -> None:
        self._tours, self._cuts, self._usable = tours, cuts, root.upper > 0
        self._settings = tours.run.settings(TreeSettings)
        edges = self._edges = np.flatnonzero(self._usable)
        self._column_of = positions(len(self._usable), edges)
        lp = self._lp = DesignLoop(tours, edges, root.lower[edges], self._settings.loop)
        self._chooser = Chooser(len(lp.upper), tours.run)
        self._waiting = [_Node(lp.bound, self._limits())]
        self._saved_entries = 0
        self._next_polish = self._settings.first_polish
        # The least bound of a node that could not be settled.
        self._abandoned = math.inf

    def close(self) -> None:
        self._lp.close()

    def search(self) -> None:
        search, run, waiting = self._tours.search, self._tours.run, self._waiting
        while waiting and not (search.finished or run.expired()):
            node = heapq.heappop(waiting)
            self._saved_entries -= node.saved_entries
            run.tree_nodes += 1
            for child in self._expand(node):
                self._saved_entries += child.saved_entries
                heapq.heappush(waiting, child)
            search.raise_bound(min(self._abandoned, waiting[0].bound if waiting else math.inf))

    def _expand(self, node: _Node) -> list[_Node]:
        lp, search = self._lp, self._tours.search
        if node.start:
            lp.resume(node.start)
        lower, upper = node.limits.astype(float)
        lp.restrict(lower, upper, (), node.bound)
        if not node.step:
            lp.tighten(partial(self._separate, Effort.exact), self._settings.first_stall)
        solved = lp.tighten(partial(self._separate, Effort.heuristic), self._settings.stall)
        if step := node.step:
            gain = min(lp.bound, search.cost) - node.bound
            self._chooser.record(step.column, step.side, step.change, gain)
        if solved and lp.is_open:
            self._try_heuristics()
        if lp.bound > search.cutoff:
            return []
        if not (solved and lp.is_open and (lp.lower < lp.upper).any()):
            self._abandoned = min(self._abandoned, lp.bound)
            return []
        with self._tours.run.timed("branching"):
            return self._children()

    def _children(self) -> list[_Node]:
        lp, children = self._lp, []
        has_room = self._saved_entries < self._settings.most_saved_entries
        start = lp.checkpoint() if has_room else None
        columns = lp.fractional_columns()
        values = lp.point[columns]
        columns = columns[(lp.lower[columns] < values) & (values < lp.upper[columns])]
        if len(columns):
            column = self._chooser.choose(lp, columns)
            value = float(lp.point[column])
        else:
            # Rounding has kept the bound from meeting a whole point's value, or reduced costs
            # have moved a bound past the point. Any split will do.
            free = np.flatnonzero(lp.lower < lp.upper)
            column = int(free[np.argmax(lp.point[free] - lp.lower[free])])
            value = float(lp.lower[column]) + 0.5
        for side, whole in enumerate((math.floor(value), math.ceil(value))):
            limits = self._limits()
            limits[1 - side, column] = whole
            children.append(_Node(lp.bound, limits, _Step(column, side, abs(whole - value)), start))
        return children

    def _limits(self) -> Ints:
        return np.array([self._lp.lower, self._lp.upper], dtype=np.int32)

    def _design(self, point: Reals) -> Reals:
        return spread(len(self._usable), self._edges, point[: len(self._edges)])

    def _separate(self, effort: Effort, point: Reals) -> StoredRows:
        lp, tours, design = self._lp, self._tours, self._design(point)
        is_whole = not (lp.fractional_columns() < len(self._edges)).any()
        effort = Effort.integer if is_whole else effort
        rows = self._cuts.find(design, effort, self._usable)
        if is_whole and not len(rows):
            tours.offer(tours.sections.paths_in(design, tours.run.deadline))
        return StoredRows(rows.renumbered(self._column_of), len(point))

    def _try_heuristics(self) -> None:
        tours, settings, nodes = self._tours, self._settings, self._tours.run.tree_nodes
        if nodes % settings.nodes_per_rounding == 0:
            tours.follow(self._design(self._lp.point))
        if nodes >= self._next_polish:
            self._next_polish *= settings.polish_growth
            steps = min(settings.polish_steps_per_node * nodes, settings.most_polish_steps)
            paths = tours.search.best
            tours.improve(paths, replace(tours.effort.polish, steps_per_item=steps // len(paths)))

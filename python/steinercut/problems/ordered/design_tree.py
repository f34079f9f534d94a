"""Branching on the edges and degrees of a design, in our own tree.

Cuts grow far stronger as edges are fixed, and differ from branch to branch. So each node starts
from its parent's own cuts, and the node of least bound is always next.
"""

import math
from contextlib import closing
from functools import partial

import numpy as np

from ..._core import Effort
from ...base.arrays import Ints, Reals, flags, positions, spread
from ...engines.arcs.annealing import Cooling
from ...published.gabrel.tours import Tours
from ...solvers.cut_and_price import CutAndPrice, Stall
from ...solvers.listed_columns import NodeWork, Strategy, branch_on_listed_columns
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import StoredRows
from ...solvers.strong_branching import Trials
from .design_cuts import DesignCuts
from .design_lp import design_loop

FIRST_STALL = Stall(rounds=10, share=0.01)
NODE_STALL = Stall(rounds=2, share=0.03)
# The top of the tree decides its size, so most columns are tried there.
TRIALS = Trials(lambda split: int(40 / math.sqrt(split)), cuts=0, pivots=25, optimism=3)
# Many short searches near the LP's points find better designs than a few long ones.
NODES_PER_ROUNDING = 16
# Each begins with this share of the cost of an edge taken off, times the edge's value in the LP.
DISCOUNT = 0.85
GUIDED = Cooling(1, heat=0.1)
UNGUIDED = Cooling(1, heat=0.05)


def search_designs(tours: Tours, cuts: DesignCuts, root: CutAndPrice) -> None:
    """Improve the search, which has a solution, among the edges that the root has not ruled out."""
    tours.run.leave_root()
    edges = np.flatnonzero(root.upper > 0)
    with closing(design_loop(tours, edges, root.lower[edges])) as main:
        first = _Nodes(tours, cuts, edges, main)

        def work_for(lp: NodeLoop) -> NodeWork:
            # A separator serves one thread at a time.
            nodes = first if lp is main else _Nodes(tours, DesignCuts(tours), edges, lp)
            separate = partial(nodes.separate, Effort.heuristic)
            return NodeWork(separate, NODE_STALL, heuristic=nodes.try_heuristics)

        main.tighten(partial(first.separate, Effort.exact), FIRST_STALL)
        branch_on_listed_columns(main, work_for, Strategy(TRIALS, dives=False))


class _Nodes:
    """What one thread does at each node of the tree."""

    def __init__(self, tours: Tours, cuts: DesignCuts, edges: Ints, lp: NodeLoop) -> None:
        self._tours = tours
        self._cuts = cuts
        self._edges = edges
        self._usable = flags(len(tours.cost), edges)
        self._column_of = positions(len(tours.cost), edges)
        self._lp = lp

    def separate(self, effort: Effort, point: Reals) -> StoredRows:
        tours = self._tours
        design = self._design(point)
        is_whole = not (self._lp.fractional_columns() < len(self._edges)).any()
        rows = self._cuts.find(design, Effort.integer if is_whole else effort, self._usable)
        if is_whole and not len(rows):
            tours.offer(tours.sections.paths_in(design, tours.run.deadline))
        return StoredRows(rows.renumbered(self._column_of), len(point))

    def try_heuristics(self) -> None:
        tours = self._tours
        if tours.run.tree_nodes % NODES_PER_ROUNDING == 0:
            design = self._design(self._lp.point)
            discounted = tours.cost * (1 - DISCOUNT * design)
            tours.improve(tours.annealed(tours.route_along(design), discounted, GUIDED), UNGUIDED)

    def _design(self, point: Reals) -> Reals:
        return spread(len(self._usable), self._edges, point[: len(self._edges)])

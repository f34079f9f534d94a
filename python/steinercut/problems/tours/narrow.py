"""Dynamic programming over a branch decomposition, pruned by the LP's dual values."""

import math

import numpy as np

from ... import _core
from ..._run import Run
from .block import Block
from .relaxation import Relaxation

# Below this much work, keeping every state is quicker than solving an LP to drop some.
WORK_WITHOUT_BOUNDS = 1e5


def solve_if_very_narrow(block: Block, run: Run) -> None:
    if block.search.finished or not run.uses("dynamic program"):
        return
    with run.timed("dynamic program"):
        plan = _core.decompose(block.network, 2, run.seed, run.deadline)
        if plan.work <= WORK_WITHOUT_BOUNDS:
            times, bound, _ = _core.narrow_tour(
                block.network, plan, [], [], block.search.cutoff, 10**6, run.deadline
            )
            if len(times):
                block.offer_edges(times)
            block.search.raise_bound(bound)


class BoundedProgram:
    """The program on the edges that the relaxation has not ruled out."""

    def __init__(self, block: Block, relaxation: Relaxation, trials: int, run: Run) -> None:
        self._block, self._run = block, run
        graph = block.graph
        stops = np.flatnonzero(block.terminal)
        self._cuts = [_core.SetCut([[stop]], 2) for stop in stops] + relaxation.binding_cuts()
        cut_duals = relaxation.cut_duals
        self._duals = np.append(relaxation.degree_duals, cut_duals[cut_duals > 0])
        self._edges = block.useful_edges(relaxation)
        graph = _core.Graph(graph.node_count, graph.tails[self._edges], graph.heads[self._edges])
        self._network = _core.Network(graph, block.cost[self._edges], block.terminal)
        with run.timed("decomposition"):
            self.plan = _core.decompose(self._network, trials, run.seed, run.deadline)

    @property
    def possible(self) -> bool:
        return self.plan.work < math.inf and len(self._edges) > 1

    def solve(self, most_states: int) -> None:
        """Keep so many states per table: a heuristic and a bound if that is too few, else a proof."""
        block, run = self._block, self._run
        if block.search.finished or not self.possible:
            return
        with run.timed("dynamic program"):
            found, bound, _ = _core.narrow_tour(
                self._network, self.plan, self._cuts, self._duals,
                block.search.cutoff, most_states, run.deadline,
            )  # fmt: skip
        if len(found):
            times = np.zeros(block.graph.edge_count)
            times[self._edges] = found
            block.offer_edges(times)
        block.search.raise_bound(bound)

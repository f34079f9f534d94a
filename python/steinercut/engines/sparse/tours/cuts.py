"""Connectivity cuts and combs, on the edges of a network."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from .... import _core
from ...._core import Effort
from ....base.arrays import Flags, Reals
from ....base.run import Ingredient, Run
from ....solvers.model import Rows
from ....solvers.session import counted


@dataclass(frozen=True)
class CutRound:
    most_cuts: int
    # The number of shrunk support graphs in which combs are sought.
    shrinkings: int = 0


TREE_ROUND = CutRound(most_cuts=30, shrinkings=4)


class TourCuts:
    """Each round uses a new seed."""

    def __init__(self, terminal: Flags, run: Run) -> None:
        self._terminal = terminal
        self._run = run
        self._seeds = count(run.seed)

    def find(self, graph: _core.Graph, values: Reals, plan: CutRound) -> Rows:
        shrinkings = plan.shrinkings if self._run.uses(Ingredient.COMBS) else 0
        found = _core.separate_tour(
            graph,
            values,
            self._terminal,
            shrinkings,
            plan.most_cuts,
            next(self._seeds),
            self._run.deadline,
        )
        return counted(self._run, found)

    def in_tree(self, graph: _core.Graph) -> Callable[[Reals, Effort], Rows]:
        """Return the separator for a model whose first columns are the edges of `graph`."""
        fractional = TREE_ROUND
        integer = CutRound(fractional.most_cuts)

        def separate(point: Reals, effort: Effort) -> Rows:
            plan = integer if effort == Effort.integer else fractional
            return self.find(graph, point[: graph.edge_count], plan)

        return separate

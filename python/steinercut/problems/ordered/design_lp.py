"""The LP of the design tree, which can go back to where a node's parent left it."""

import weakref
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Ints, Reals
from ...base.tolerances import LP_NOISE
from ...published.gabrel.tours import Tours
from ...solvers.cut_and_price import LoopSettings
from ...solvers.cut_pool import CutPool
from ...solvers.linear_program import Basis
from ...solvers.model import Model, Rows
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import StoredRows

LOOP = LoopSettings(oldest_slack=3, columns_per_round=0, batch=(10, 0.1))
# The checkpoints of all waiting nodes hold so many coefficients. Later nodes start from any LP.
MOST_SAVED_ENTRIES = 6e7


@dataclass(frozen=True)
class Checkpoint:
    """The tight cuts of an optimum, and its basis."""

    cuts: Rows
    basis: Basis


class DesignLoop(NodeLoop):
    """The columns are some edges, and then the degree of each node. All are in the LP, in order."""

    def __init__(self, tours: Tours, edges: Ints, bought: Reals) -> None:
        """`bought` is the lower bound of each of these edges, none of which is a loop."""
        graph = tours.graph
        model = Model()
        count = graph.node_count
        tails = graph.tails[edges]
        heads = graph.heads[edges]
        design = model.add_columns(len(edges), tours.cost[edges], lower=bought)
        least = 2 * np.isin(np.arange(count), tours.start)
        most = np.bincount(np.append(tails, heads), minlength=count)
        degree = model.add_columns(count, lower=least, upper=np.maximum(most, least))
        model.equal(
            count, 0, (tails, design, 1), (heads, design, 1), (np.arange(count), degree, -1)
        )
        everything = np.ones(model.column_count, dtype=bool)
        super().__init__(model, everything, tours.search, tours.run, LOOP)
        self._saved_entries = 0

    def checkpoint(self) -> Checkpoint | None:
        """A slack row is basic, so the basis stays one without it."""
        if self._saved_entries >= MOST_SAVED_ENTRIES:
            return None
        basis = self._program.basis()
        cuts = self._pool.on_columns(self.active)
        tight = cuts.activity(self.point) - cuts.rhs <= 10 * LP_NOISE
        rows = np.append(np.ones(len(self._fixed_duals), dtype=bool), tight)
        saved = Checkpoint(cuts.take(tight), Basis(basis.columns, basis.rows[rows], basis.is_basic))
        self._count_saved(len(saved.cuts.columns))
        weakref.finalize(saved, self._count_saved, -len(saved.cuts.columns))
        return saved

    def resume(self, checkpoint: object) -> None:
        if not isinstance(checkpoint, Checkpoint):
            return
        lp = self._program
        first_cut = len(self._fixed_duals)
        with self.run.timed("linear programs"):
            lp.remove_rows(np.arange(first_cut + len(self._pool)) >= first_cut)
            lp.add_rows(checkpoint.cuts)
            lp.set_basis(checkpoint.basis)
        self._pool = CutPool()
        self._pool.add(StoredRows(checkpoint.cuts, len(self.active)))

    def _count_saved(self, entries: int) -> None:
        self._saved_entries += entries

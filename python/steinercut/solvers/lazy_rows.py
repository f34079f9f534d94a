"""Our own tree for a compact model, most of whose rows stay out of the LP until they are needed."""

from contextlib import closing
from typing import Any

import numpy as np

from ..base.arrays import Reals
from ..base.run import Ingredient, Run
from ..base.search import Search
from ..base.tolerances import LP_NOISE
from .cut_and_price import LoopSettings
from .listed_columns import NodeWork, Strategy, branch_on_listed_columns
from .node_loop import NodeLoop
from .row_sources import StoredRows, slack_at
from .session import Formulation
from .strong_branching import Trials

# The rows are short, so they cost the LP little and may stay long.
LOOP = LoopSettings(oldest_slack=50, columns_per_round=0)
STRATEGY = Strategy(Trials(columns=lambda split: 3, cuts=0, pivots=30), dives=True)


def branch_with_lazy_rows(formulation: Formulation, search: Search[Any], run: Run) -> None:
    """Improve a search that has a solution. Where our tree does not suit, it is left as it is."""
    may_branch = run.solver == "auto" and run.uses(Ingredient.OWN_TREE)
    if formulation.lazy_rows is None or not may_branch:
        return
    model = formulation.model
    lazy = StoredRows(model.rows.take(formulation.lazy_rows), model.column_count)
    fixed = StoredRows(model.rows.take(~formulation.lazy_rows), model.column_count)

    def work_for(lp: NodeLoop) -> NodeWork:
        def separate(point: Reals) -> StoredRows:
            violated = lazy.take(slack_at(lazy, point) < -LP_NOISE)
            if not len(violated.rhs) and not len(lp.fractional_columns()):
                formulation.accept(np.where(model.integer, np.rint(point), point))
            return violated

        return NodeWork(separate, stall=None)

    every_column = np.ones(model.column_count, dtype=bool)
    with closing(NodeLoop(model, every_column, search, run, LOOP, fixed)) as root:
        if root.knows_its_costs and root.tighten(work_for(root).separate) and root.is_open:
            branch_on_listed_columns(root, work_for, STRATEGY)

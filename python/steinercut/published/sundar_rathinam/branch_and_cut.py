"""The branch-and-cut algorithm, on all assignments and in a solver's tree."""

from itertools import count

import numpy as np

from ..._core import Effort
from ...base.arrays import Reals
from ...engines.arcs.annealing import Cooling
from ...engines.arcs.ring_star.search import RingSearch
from ...solvers.model import Rows
from ...solvers.session import Formulation
from .model import Assignments

# The published method rounds off at the root, once in so many rounds.
PUBLISHED_COOLING = Cooling(3, heat=0.2)
PUBLISHED_ROUNDING_PERIOD = 3


def as_published(finder: RingSearch) -> Formulation:
    run = finder.run
    assignments = Assignments(finder, ~np.eye(len(finder.star), dtype=bool))
    model = assignments.rings.model
    separator = assignments.rings.separator(np.ones(model.column_count, dtype=bool), run, None)
    rounds = count(1)

    def separate(point: Reals, effort: Effort) -> Rows:
        at_root = effort != Effort.integer and run.root is None
        if at_root and next(rounds) % PUBLISHED_ROUNDING_PERIOD == 0:
            assignments.follow(point, PUBLISHED_COOLING)
        return separator(point, effort)

    return Formulation(
        model,
        assignments.accept,
        separate,
        stall_rounds=20,
        least_progress=0,
        solver_cuts=False,
        branch_early=True,
    )

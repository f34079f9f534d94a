"""The separation schedule of Rodríguez-Pereira et al. (2019), section 2.3, for all their models."""

from collections.abc import Callable

from ..._core import Effort
from ...base.arrays import Reals
from ...solvers.model import Model, Rows
from ...solvers.session import Formulation

CUTS_PER_ROUND = 200
HEURISTIC_LEVELS = 3
STALL_ROUNDS = 10


def as_published(
    model: Model,
    accept: Callable[[Reals], object],
    separate: Callable[[Reals, Effort], Rows],
    node_count: int,
) -> Formulation:
    """Exact separation at the root, heuristics on the next few levels and on each n/2-th."""

    def effort_at(depth: int) -> Effort | None:
        if depth == 0:
            return Effort.exact
        due = depth <= HEURISTIC_LEVELS or depth % max(node_count // 2, 1) == 0
        return Effort.heuristic if due else None

    return Formulation(
        model,
        accept,
        separate,
        effort_at,
        stall_rounds=STALL_ROUNDS,
        least_progress=0,
        solver_cuts=False,
    )

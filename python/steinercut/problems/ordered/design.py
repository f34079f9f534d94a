"""`auto`: a rerouting search, then branch-and-cut on the design columns alone."""

import numpy as np

from ... import _core, solvers
from ..._arrays import positions
from ..._core import Effort
from ...solvers.model import Model
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from . import cut
from .tours import Tours

STARTS = 6


def solve_by_design(tours: Tours) -> None:
    search, run, graph = tours.search, tours.run, tours.graph
    for _ in range(STARTS):
        tours.improve(tours.route(tours.cost), steps_per_section=30, heat=0.5)
    if search.solution is not None:
        tours.improve(search.best, steps_per_section=60, heat=0.2)
    if graph.node_count > _core.Sections.most_small_nodes or not run.uses("design cuts"):
        # Whether a design holds a tour is too hard to tell here, so the paths stay in the model.
        solvers.branch_and_cut(cut.formulate(tours, run.uses("design cuts")), search, run)
        return
    model = Model()
    design = model.add_columns(graph.edge_count, tours.cost, upper=tours.has_edge.any(axis=0))
    terminals = np.unique(tours.start)
    row = positions(graph.node_count, terminals)
    model.at_least(len(terminals), 2, (row[graph.tails], design, 1), (row[graph.heads], design, 1))
    formulation = Formulation(
        model,
        accept=lambda point: tours.offer(tours.sections.paths_in(point, run.deadline)),
        effort_at=lambda depth: Effort.exact if depth == 0 else Effort.heuristic,
        round_off=tours.follow,
        # Nodes are cheap here, so branching pays sooner than more cuts.
        stall_rounds=1,
        least_progress=0.3,
    )
    separate = cut.design_separator(tours)
    sift_and_branch(formulation, lambda kept: separate, design >= 0, search, run)

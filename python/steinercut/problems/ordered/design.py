"""`auto`: a rerouting search, then branch-and-cut on the design columns alone."""

import numpy as np

from ... import solvers
from ..._arrays import positions
from ..._core import Effort
from ..._run import Ingredient
from ...solvers.model import Model
from ...solvers.session import Formulation
from ...solvers.sifting import sift_and_branch
from . import cut
from .tours import Tours


def solve_by_design(tours: Tours) -> None:
    search, run, graph = tours.search, tours.run, tours.graph
    for _ in range(tours.settings.starts):
        tours.improve(tours.route(tours.cost), tours.settings.start)
    if search.solution is not None:
        tours.improve(search.best, tours.settings.polish)
    if graph.node_count > tours.settings.most_design_nodes or not run.uses(Ingredient.DESIGN_CUTS):
        # Whether a design holds a tour is too hard to tell here, so the paths stay in the model.
        solvers.branch_and_cut(cut.formulate(tours, run.uses(Ingredient.DESIGN_CUTS)), search, run)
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

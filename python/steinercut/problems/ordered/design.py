"""`auto`: a local search, then branch-and-cut on the design columns alone."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ... import _core, solvers
from ..._core import Effort
from ...base.arrays import Flags, Reals, positions
from ...base.run import Ingredient
from ...published.gabrel import cut
from ...published.gabrel.tours import Tours
from ...solvers.model import Model, Rows
from ...solvers.row_sources import StoredRows
from ...solvers.session import Formulation
from ...solvers.sifting import sift, sift_and_branch
from .design_cuts import DesignCuts
from .design_tree import search_designs

# Beyond this many nodes it is too hard to tell whether a design holds a tour.
MOST_DESIGN_NODES = _core.Sections.most_small_nodes
# From this size on, our tree reaches a given gap far sooner. Below it, the solver's tree reaches a
# proof as soon or sooner.
LEAST_NODES_FOR_TREE = 14
LEAST_TOURS_FOR_TREE = 15


def solve_by_design(tours: Tours) -> None:
    search = tours.search
    run = tours.run
    graph = tours.graph
    if graph.node_count > MOST_DESIGN_NODES or not run.uses(Ingredient.DESIGN_CUTS):
        # Whether a design holds a tour is too hard to tell here, so the paths stay in the model.
        solvers.branch_and_cut(cut.formulate(tours, run.uses(Ingredient.DESIGN_CUTS)), search, run)
        return
    formulation = _formulate(tours)
    cuts = DesignCuts(tours)
    every_edge = np.ones(graph.edge_count, dtype=bool)

    def separator_on(usable: Flags) -> Callable[[Reals, Effort], Rows]:
        return partial(cuts.find, usable=usable)

    is_open = search.solution is not None and not (search.finished or run.expired())
    # A solver's threads take turns at one separator, and ours have one each.
    has_work = len(tours.orders) >= LEAST_TOURS_FOR_TREE or run.threads > 1
    tree_pays = graph.node_count >= LEAST_NODES_FOR_TREE and has_work
    if is_open and tree_pays and run.solver == "auto" and run.uses(Ingredient.OWN_TREE):
        store = partial(StoredRows, column_count=graph.edge_count)
        root = sift(formulation, separator_on, store, every_edge, search, run)
        if root.is_open:
            search_designs(tours, cuts, root)
    sift_and_branch(formulation, separator_on, every_edge, search, run)


def _formulate(tours: Tours) -> Formulation:
    graph = tours.graph
    run = tours.run
    model = Model()
    design = model.add_columns(graph.edge_count, tours.cost, upper=tours.has_edge.any(axis=0))
    terminals = np.unique(tours.start)
    row = positions(graph.node_count, terminals)
    model.at_least(len(terminals), 2, (row[graph.tails], design, 1), (row[graph.heads], design, 1))
    return Formulation(
        model,
        accept=lambda point: tours.offer(tours.sections.paths_in(point, run.deadline)),
        effort_at=lambda depth: Effort.exact if depth == 0 else Effort.heuristic,
        round_off=tours.follow,
        # Nodes are cheap here, so branching pays sooner than more cuts.
        stall_rounds=1,
        least_progress=0.3,
    )

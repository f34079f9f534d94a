"""The root of a proof, and its threads."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..... import _core
from .....solvers.tree import Parts, search_tree
from ..effort import Effort
from .ascent import Ascent
from .constraints import fleet_sizes
from .generation import EXACT
from .master import Contents, Unsolved
from .node import Node
from .node_solver import NodeSolver
from .row_set import RowSet
from .setting import Setting

_FIRST_NEIGHBOURS = 7
# A resource is kept from the start if a known route uses this share of it.
_NEARLY_FULL = 0.95
# All pairs are kept if pricing takes at most this much work, when each job has this share of its
# part of the best plan's cost as its dual value.
_WORK_WITH_ALL_PAIRS = ((0, 3e7), (0.7, 5e8))
_FIRST_ROUTES_PER_JOB = 5
_LEAST_JOBS_FOR_ASCENT = 140
_LEAST_ASCENT_ROUNDS = 40
_ASCENT_ROUNDS_PER_JOB = 0.35
# Of the time that is left. The rest is for the bound at its end.
_ASCENT_SHARE = 0.8
# Each thread has labels of its own, and all must fit into the memory.
_MOST_THREADS = 4


def first_pricer(setting: Setting) -> _core.Pricer:
    with setting.run.timed("exact pricing"):
        return _core.Pricer(setting.fleet, _FIRST_NEIGHBOURS, setting.run.deadline)


def prove(setting: Setting, pricer: _core.Pricer, threads: int) -> None:
    """Improve the search until it is finished, or the time or a budget runs out."""
    run = setting.run
    root = _root(setting, pricer)
    if _needs_ascent(setting):
        ascent = Ascent(setting, root.pricer, root.contents)
        rounds = _LEAST_ASCENT_ROUNDS + _ASCENT_ROUNDS_PER_JOB * setting.job_count
        with suppress(Unsolved):
            ascent.climb(Effort(run, _ASCENT_SHARE, rounds, is_patient=False))
        root = replace(root, contents=ascent.contents())
    solvers = [NodeSolver(setting) for _ in range(min(threads, _MOST_THREADS))]
    parts = [Parts(own.solve, own.children) for own in solvers]
    search_tree(root, setting.search.bound, parts, False, setting.search, run)


def _needs_ascent(setting: Setting) -> bool:
    """The LP settles slowly with many jobs or long routes. Pairs mislead the ascent's pricing."""
    has_pairs = bool(setting.stations.routing.jobs.pairs)
    return setting.job_count >= _LEAST_JOBS_FOR_ASCENT or (
        setting.has_long_routes and not has_pairs
    )


def _root(setting: Setting, pricer: _core.Pricer) -> Node:
    best = setting.columns_of(setting.search.solution or [])
    pricer.keep_resources(best, _NEARLY_FULL)
    if setting.stations.routing.jobs.pairs:
        pricer = _with_all_pairs(setting, pricer) or pricer
        setting.run.count_step("nested pairs", pricer.nests_pairs)
    seen = [route for route, _ in list(setting.plans.pool.values())]
    recent = setting.columns_of(seen[-_FIRST_ROUTES_PER_JOB * setting.job_count :])
    contents = Contents(best.joined(recent), tuple(fleet_sizes(setting)), 2 * setting.usual_trip)
    return Node(contents, pricer)


def _with_all_pairs(setting: Setting, pricer: _core.Pricer) -> _core.Pricer | None:
    """Return None if too many can be open at once. Pairs are then kept as the LP breaks them."""
    strict = pricer.copy()
    strict.keep_all_pairs()
    part = min(setting.search.cost / setting.job_count, setting.usual_trip)
    try:
        for share, most_work in _WORK_WITH_ALL_PAIRS:
            prices = RowSet(setting).prices(np.full(setting.job_count, share * part))
            with setting.run.timed("exact pricing"):
                EXACT.price(setting, strict, prices, 0, most_work)
    except Unsolved:
        return None
    return strict

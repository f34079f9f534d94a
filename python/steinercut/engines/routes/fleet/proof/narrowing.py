"""Dropping the arcs and routes that no better plan can use.

A plan costs at least a certificate's bound plus the reduced cost of any one of its routes. So a
better plan has no route whose reduced cost is above the gap between that bound and the cutoff.
"""

import random
from dataclasses import replace

import numpy as np

from ..... import _core
from .....base.run import Ingredient
from .....base.tolerances import AGREEMENT
from .constraints import Constraint, Role
from .generation import Certificate, Generation
from .master import Contents
from .node import Node
from .setting import Setting

# In usual round trips. A wider gap rules next to nothing out.
_WIDEST_GAP = 1
# Arcs are fixed again, and listing is tried again, when the gap has shrunk to these shares.
_FIX_AGAIN_AT = 0.8
_LIST_AGAIN_AT = 0.75
# Fixing may take so many times the work of exact pricing, within this range.
_WORK_FACTOR = 30
_WORK_RANGE = 2e8, 3e9
# A try at listing may fail, so its size is in proportion to the node's work so far.
_WORK_PER_LISTED = 4000
_LISTED_RANGE = 20_000, 1_000_000


def narrow(setting: Setting, node: Node, generation: Generation, work: float) -> Node:
    """Change the generation, and return its node. One with a new list must be opened anew."""
    certificate = generation.certificate
    if certificate is None or not setting.run.uses(Ingredient.REDUCED_COST_FIXING):
        return node
    # This covers the rounding in a reduced cost, and makes a limit that may not be reached.
    noise = AGREEMENT * max(abs(certificate.bound), setting.usual_trip)
    gap = setting.cutoff - certificate.bound + noise
    master = generation.master
    if generation.listed is not None:
        is_needed = certificate.prices.reduced_costs(generation.listed) < gap
        generation.listed = generation.listed.take(np.flatnonzero(is_needed))
        master.ban(certificate.prices.reduced_costs(master.columns) >= gap)
        return node
    if gap > min(_FIX_AGAIN_AT * node.narrowed_at, _WIDEST_GAP * setting.usual_trip):
        return node
    lists = gap < node.list_at and setting.run.uses(Ingredient.ENUMERATION)
    most_routes = int(np.clip(work / _WORK_PER_LISTED, *_LISTED_RANGE)) if lists else 0
    routes = _fix_arcs(setting, generation, certificate, gap, most_routes)
    if routes is not None:
        setting.run.count_step("lists of routes")
        return _on_list(node, generation, routes, certificate)
    master.ban(~generation.pricer.allows(master.columns))
    return replace(node, narrowed_at=gap, list_at=_LIST_AGAIN_AT * gap if lists else node.list_at)


def _fix_arcs(
    setting: Setting, generation: Generation, certificate: Certificate, gap: float, most_routes: int
) -> _core.WalkColumns | None:
    run = setting.run
    pricer = generation.pricer
    arcs = pricer.arc_count
    signatures = _signatures(setting, generation.master.rows.constraints)
    most_work = float(np.clip(_WORK_FACTOR * generation.exact_work, *_WORK_RANGE))
    with run.timed("arc fixing and listing"):
        narrowed = pricer.narrow(
            certificate.prices, gap, signatures, most_routes, most_work, run.deadline
        )
    setting.work += narrowed.work
    run.count_step("arcs fixed", arcs - pricer.arc_count)
    return narrowed.routes


def _signatures(setting: Setting, constraints: tuple[Constraint, ...]) -> _core.Prices:
    """Return weights that tell two routes apart if the node's branching does."""
    rows = [own.row for own in constraints if own.role is Role.BRANCH]
    weights = random.Random(0).sample(range(1, 2**44), len(rows))
    return _core.Prices(setting.fleet, rows, np.append(np.zeros(setting.job_count), weights))


def _on_list(
    node: Node, generation: Generation, routes: _core.WalkColumns, certificate: Certificate
) -> Node:
    """Only listed routes stay in the LP, and its cuts need no longer forget."""
    generation.master.drop_idle_cuts()
    old = generation.master.contents()
    by_price = np.argsort(certificate.prices.reduced_costs(routes), kind="stable")
    constraints = tuple(
        replace(own, row=own.row.unforgetting()) if isinstance(own.row, _core.RankOneRow) else own
        for own in old.constraints
    )
    contents = Contents(routes.take(by_price[: len(old.columns)]), constraints, old.penalty)
    return replace(node, contents=contents, listed=routes, branches=())

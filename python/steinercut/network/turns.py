"""Turns, as a network whose nodes also tell by which arc a junction was entered."""

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Ints, Reals, flags, matches
from .streets import Streets


@dataclass(frozen=True)
class Turns:
    """The listed turns from arcs `before` into arcs `after`. An infinite cost forbids one."""

    before: Ints
    after: Ints
    cost: Reals
    u_turn_cost: float


@dataclass(frozen=True)
class AllowedTurns:
    """The arcs after which some turn costs or is forbidden, and the turns allowed after them."""

    ruled: Ints
    before: Ints
    after: Ints
    cost: Reals


def allowed_turns(streets: Streets, turns: Turns) -> AllowedTurns:
    tails = streets.tails
    heads = streets.heads
    size = streets.size
    count = len(tails)
    has_rules = flags(count, turns.before[turns.cost > 0])
    if turns.u_turn_cost:
        has_rules |= np.isin(heads * size + tails, tails * size + heads)
    ruled = np.flatnonzero(has_rules)
    position, after = matches(heads[ruled], tails)
    before = ruled[position]
    is_u_turn = (tails[before] == heads[after]) & (tails[before] != heads[before])
    cost = np.where(is_u_turn, turns.u_turn_cost, 0.0)
    listed, pair = matches(turns.before * count + turns.after, before * count + after)
    cost[pair] = turns.cost[listed]
    allowed = np.isfinite(cost)
    return AllowedTurns(ruled, before[allowed], after[allowed], cost[allowed])


def expand(streets: Streets, turns: Turns) -> Streets:
    """Return streets without turn rules, whose walks are the allowed walks of these directed ones.

    An arc after which some turn has a cost ends at a place of its own, from which a copy of each
    allowed next arc leaves, dearer by the turn. After any other arc all turns are free, as they are
    at the start of a route, so there the junction itself serves. Nodes and arcs keep their numbers.
    """
    allowed = allowed_turns(streets, turns)
    arrival = streets.heads.copy()
    arrival[allowed.ruled] = streets.size + np.arange(len(allowed.ruled))
    originals = np.append(np.arange(len(arrival)), allowed.after)
    return replace(
        streets.only(originals).with_nodes(streets.heads[allowed.ruled]),
        tails=np.append(streets.tails, arrival[allowed.before]),
        heads=arrival[originals],
        cost=np.append(streets.cost, streets.cost[allowed.after] + allowed.cost),
    )

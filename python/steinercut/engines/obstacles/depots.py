"""Why several depots cannot do their jobs, in words that name the customers or depots at fault."""

import numpy as np

from ... import _core
from ..._core import DepotRule
from ...base.arrays import Ints
from ...base.run import Run
from ...routing import NoPlan, Routing
from ...routing.depots import exits_of
from ...routing.plan import Tracer
from ..arcs.depots.reach import Reach


def check_two_way(routing: Routing) -> None:
    part = routing.streets.part
    stops = routing.stops
    stranded = stops[~np.isin(part[stops], part[routing.depots])]
    if len(stranded):
        names = routing.names.nodes("node", stranded)
        raise NoPlan(f"{names} cannot be reached from any {_noun(routing)}")
    if routing.all_used:
        stuck = np.delete(routing.depots, exits_of(routing).vehicles)
        _check_depots(routing, stuck, "no edge leads to a node that is not a depot")
    _check_sites(routing, part[stops])


def check_one_way(routing: Routing, reach: Reach) -> None:
    _check_round_trips(routing, routing.stops[reach.homes < 0])
    _check_depots(routing, reach.stuck, "there is no round trip that passes no other depot")
    _check_sites(routing, reach.homes)


def check_turns(routing: Routing, run: Run) -> None:
    """Name what is cut off even if it is all that there is to do. Raises OutOfTime."""
    streets = routing.streets
    stops = routing.stops
    tracer = Tracer(routing)
    on_round_trip = np.zeros(streets.size, dtype=bool)
    for vehicle, depot in enumerate(routing.depots[:, None]):
        if run.last_chance.expired():
            raise _core.OutOfTime
        if routing.all_used and not tracer.trip(vehicle, stops[:0], run.last_chance):
            _check_depots(
                routing, depot, "the turns allow no round trip that passes no other depot"
            )
        if not on_round_trip[stops].all():
            there, back = streets.open_to(depot[0], routing.barring).there_and_back(depot)
            on_round_trip[streets.node_of[np.isfinite(there + back)]] = True
    _check_round_trips(routing, stops[~on_round_trip[stops]], "with the turns that are allowed, ")
    assert routing.without_turns
    plain = routing.without_turns.streets
    _check_sites(routing, _core.components(plain.graph, np.ones(len(plain.cost)), 0)[stops])


def _noun(routing: Routing) -> str:
    return "site" if routing.depot_rule == DepotRule.located else "depot"


def _check_round_trips(routing: Routing, stranded: Ints, condition: str = "") -> None:
    if len(stranded):
        alone = " that passes no other" if len(routing.barring) else ""
        cause = f"cannot be reached and left on a round trip from any {_noun(routing)}{alone}"
        raise NoPlan(f"{condition}{routing.names.nodes('node', stranded)} {cause}")


def _check_depots(routing: Routing, stuck: Ints, cause: str) -> None:
    if len(stuck):
        raise NoPlan(f"{routing.names.nodes('depot', stuck)} cannot have a route: {cause}")


def _check_sites(routing: Routing, part_of_job: Ints) -> None:
    parts = len(np.unique(part_of_job))
    if parts > routing.most_used:
        where = f"lie in {parts} separate parts, and each needs" if parts > 1 else "need"
        raise NoPlan(f"max_open is {routing.most_used}, but the customers {where} an open site")

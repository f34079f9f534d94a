"""Why no route does jobs with several places, in words that name the street, turn or stop."""

import numpy as np

from ...base.arrays import Flags, Ints
from ...base.errors import named
from ...routing import NoPlan
from ...routing.search import OrderSearch

_MOST_NAMED = 5


def cut_off(search: OrderSearch) -> NoPlan:
    """Say which jobs lie on no route, for a search that is not possible."""
    plain = search.routing.without_turns
    free = OrderSearch(plain, search.integral, search.run) if plain else search
    if free.is_possible:
        return NoPlan(f"{_lost_jobs(search)} {_blocking_turns(search)}")
    return NoPlan(f"{_lost_jobs(free)}; --skip-unreachable leaves out what is cut off")


def conflict(search: OrderSearch) -> NoPlan:
    """Say which jobs lie each on some route, but on none together."""
    stages = search.streets.part[search.options.items]
    is_in_main = search.options.count(stages == np.bincount(stages).argmax()) > 0
    names = _names(search, np.append(is_in_main.argmax(), np.flatnonzero(~is_in_main)))
    turns = " and forbidden turns" if search.routing.without_turns else ""
    return NoPlan(f"one-way streets{turns} let no single route take in {names}")


def _lost_jobs(search: OrderSearch) -> str:
    routing = search.routing
    start, end = (
        None if node is None else routing.names.nodes("node", [routing.streets.node_of[node]])
        for node in (routing.vehicle.start, routing.vehicle.end)
    )
    if not search.reached[search.end] and start and end:
        return f"{end} cannot be reached from {start}"
    places = search.pinned.jobs.nodes
    is_reached = places.count(search.reached[places.items]) > 0
    unreached = np.flatnonzero(~is_reached)
    trapped = np.flatnonzero(is_reached & (search.options.sizes == 0))
    causes = []
    if len(unreached):
        causes.append(f"{_names(search, unreached)} cannot be reached from {start}")
    if len(trapped):
        causes.append(f"{_names(search, trapped)} cannot be left for {end}")
    return "; ".join(causes)


def _blocking_turns(search: OrderSearch) -> str:
    """Name the forbidden turns that lead into streets which are not reached, or out of traps."""
    streets = search.streets
    names = search.routing.names

    def edges_with(marked: Flags, ends: Ints) -> set[int]:
        return set(streets.edge_of[marked[ends]].tolist())

    reached = edges_with(search.reached, streets.tails)
    returning = edges_with(search.returning, streets.heads)
    blocking = [
        names.turn(before, after).removeprefix("turn ")
        for before, after in names.forbidden()
        if (before in reached and after not in reached)
        or (before not in returning and after in returning)
    ]
    return f"without the forbidden {named('turn', blocking, _MOST_NAMED)}"


def _names(search: OrderSearch, jobs: Ints) -> str:
    routing = search.routing
    names = routing.names
    nodes = routing.jobs.nodes.take(jobs).renamed(routing.streets.node_of).distinct()
    streets = routing.jobs.edges.take(jobs).renamed(routing.streets.edge_of).distinct().firsts
    stops = np.sort(nodes.take(nodes.sizes == 1).items)
    choices = nodes.take(np.flatnonzero(nodes.sizes > 1)[:_MOST_NAMED])
    parts = [names.nodes("node", stops)] if len(stops) else []
    parts += [names.streets(streets)] if len(streets) else []
    parts += [f"any of {names.nodes('node', choice)}" for choice in choices]
    return " and ".join(parts)

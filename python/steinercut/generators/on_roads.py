"""Instances on a road-like network. One seed and size give every problem the same network."""

import random
from copy import copy
from typing import Any

import numpy as np

from .. import _core
from ..base.errors import InputError
from . import street_rules
from .road_network import road_network

Data = dict[str, Any]

_MOST_LOAD = 20


def _network(
    nodes: int, share: float, one_way: float | None, rng: random.Random
) -> tuple[Data, list[int]]:
    """Return a network and its customers; a larger share only adds customers."""
    if not 0 < share <= 1:
        raise InputError(f"the share of customers must be above 0 and at most 1, not {share}")
    points, edges = road_network(nodes, rng)
    coordinates = [[node, *place] for node, place in enumerate(points.tolist())]
    customers = rng.sample(range(nodes), nodes)[: max(round(share * nodes), 1)]
    data: Data = {"edges": edges, "coordinates": coordinates}
    if one_way is not None:
        # With a copy, the depots and amounts are those of the two-way instance.
        data |= {"edges": street_rules.arcs_of(edges, nodes, one_way, copy(rng)), "directed": True}
    return data, sorted(customers)


def stsp(
    rng: random.Random,
    nodes: int,
    share: float | None = None,
    one_way: float | None = None,
    cover: float | None = None,
    groups: int | None = None,
    turns: float | None = None,
    u_turn_cost: float | None = None,
    free_end: bool = False,
) -> Data:
    """With streets to cover or groups, there are customers only if a share is given."""
    if one_way is None and (turns is not None or u_turn_cost is not None):
        one_way = 0
    data, customers = _network(nodes, 1 / 3 if share is None else share, one_way, rng)
    data |= {"required": [] if share is None and (cover or groups) else customers, "depot": 0}
    # Each rule draws from its own numbers, so that adding one leaves the others as they were.
    for_cover, for_groups, for_turns = (random.Random(rng.random()) for _ in range(3))
    if cover is not None:
        data["required_edges"] = street_rules.streets_to_cover(data["edges"], cover, for_cover)
    if groups is not None:
        points = np.array(data["coordinates"])[:, 1:]
        data["required_any"] = street_rules.random_groups(points, groups, for_groups)
    if turns is not None:
        data["turns"] = street_rules.random_turns(data["edges"], turns, for_turns)
    return data | {"u_turn_cost": u_turn_cost, "closed": False if free_end else None}


def multi_depot(
    rng: random.Random,
    nodes: int,
    share: float = 1 / 3,
    depots: int = 4,
    variant: str = "CO",
    one_way: float | None = None,
) -> Data:
    data, customers = _network(nodes, share, one_way, rng)
    return data | {"required": customers, "depots": _nested(nodes, depots, rng), "variant": variant}


def location(
    rng: random.Random,
    nodes: int,
    share: float = 1 / 3,
    depots: int = 10,
    max_open: int = 4,
    one_way: float | None = None,
) -> Data:
    data, customers = _network(nodes, share, one_way, rng)
    return data | {
        "required": customers,
        "sites": _nested(nodes, depots, rng),
        "max_open": max_open,
    }


def orienteering(
    rng: random.Random, nodes: int, share: float = 1 / 3, one_way: float | None = None
) -> Data:
    """The budget is about half of a tour through all customers."""
    data, customers = _network(nodes, share, one_way, rng)
    graph, cost = _graph(data)
    terminal = np.isin(np.arange(nodes), [0, *customers])
    budget = round(0.7 * _core.spanning_tour(_core.Network(graph, cost, terminal))[1])
    return data | {"depot": 0, "prizes": _amounts(customers, 1, 100, rng), "budget": budget}


def profitable_tour(
    rng: random.Random, nodes: int, share: float = 1 / 3, one_way: float | None = None
) -> Data:
    data, customers = _network(nodes, share, one_way, rng)
    prizes = _amounts(customers, 100, 600, rng)
    demands = _amounts(customers, 1, 20, rng)
    return data | {"depot": 0, "prizes": prizes, "demands": demands, "capacity": 6 * len(customers)}


def time_windows(
    rng: random.Random,
    nodes: int,
    share: float = 1 / 3,
    width: int = 1000,
    one_way: float | None = None,
) -> Data:
    """The windows lie around the times of one route, so the instance is feasible."""
    data, customers = _network(nodes, share, one_way, rng)
    for edge in data["edges"]:
        edge.append(max(round(edge[2] * rng.uniform(0.5, 1.5)), 1))
    graph, _ = _graph(data)
    time = np.array([edge[3] for edge in data["edges"]], dtype=float)
    way = _core.Way.either if one_way is None else _core.Way.forwards
    windows = []
    here = 0
    now = 0
    while customers:
        away = _core.distances_from(graph, time, here, way)
        here = rng.choice(sorted(customers, key=away.__getitem__)[:2])
        customers.remove(here)
        now += int(away[here])
        earliest = max(now - rng.randint(0, max(width, 0)), 0)
        service = rng.randint(0, 30)
        windows.append([here, earliest, earliest + width, service])
        now += service
    horizon = now + int(_core.distances_from(graph, time, here, way)[0]) + width
    return data | {"depot": 0, "windows": sorted(windows), "horizon": horizon}


def fleet(
    rng: random.Random,
    nodes: int,
    share: float | None = None,
    depots: int = 1,
    capacity: int = 100,
    width: int | None = None,
    one_way: float | None = None,
    cover: float | None = None,
    turns: float | None = None,
    u_turn_cost: float | None = None,
) -> Data:
    """Each depot has any number of vehicles, and a window closes only after one can be there."""
    if capacity < _MOST_LOAD:
        raise InputError(f"the capacity must be at least {_MOST_LOAD}, not {capacity}")
    data = stsp(rng, nodes, share, one_way, cover, None, turns, u_turn_cost)
    del data["depot"], data["closed"]
    jobs: list[Data] = [{"node": node} for node in data.pop("required")]
    streets = data.pop("required_edges", [])
    jobs += [{"edges": own if isinstance(own, list) else [own]} for own in streets]
    for job in jobs:
        job["delivery"] = rng.randint(1, _MOST_LOAD)
    starts = _nested(nodes, depots, rng)
    vehicles = [{"start": start, "count": None, "capacity": capacity} for start in starts]
    if width is not None:
        _add_windows(data, jobs, starts[0], width, rng)
    return data | {"jobs": jobs, "vehicles": vehicles}


def _add_windows(data: Data, jobs: list[Data], depot: int, width: int, rng: random.Random) -> None:
    """Turns take time too, so with them a narrow window may close too soon."""
    way = _core.Way.forwards if data.get("directed") else _core.Way.either
    away = _core.distances_from(*_graph(data), depot, way).astype(int).tolist()
    day = 3 * max(away)
    for job in jobs:
        ends = [job["node"]] if "node" in job else data["edges"][job["edges"][0]][:2]
        earliest = rng.randint(max(away[node] for node in ends), day)
        job["windows"] = [[earliest, earliest + width]]
        job["service"] = rng.randint(0, 30)


def _nested(nodes: int, count: int, rng: random.Random) -> list[int]:
    """With one seed, fewer depots are the first of more, as in the 2019 paper."""
    if not 1 <= count <= nodes:
        raise InputError(f"the number of depots must be from 1 to {nodes}, not {count}")
    return rng.sample(range(nodes), nodes)[:count]


def _amounts(customers: list[int], least: int, most: int, rng: random.Random) -> list[list[int]]:
    return [[customer, rng.randint(least, most)] for customer in customers]


def _graph(data: Data) -> tuple[_core.Graph, Any]:
    tails, heads, cost = np.array(data["edges"]).T[:3]
    return _core.Graph(len(data["coordinates"]), tails, heads), cost

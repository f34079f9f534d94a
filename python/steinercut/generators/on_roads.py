"""Instances on a road-like network. One seed and size give every problem the same network."""

import random
from typing import Any

import numpy as np

from .. import _core
from .._errors import InputError
from .road_network import road_network

Data = dict[str, Any]


def _network(nodes: int, share: float, rng: random.Random) -> tuple[Data, list[int]]:
    """Return a network and its customers; a larger share only adds customers."""
    if not 0 < share <= 1:
        raise InputError(f"the share of customers must be above 0 and at most 1, not {share}")
    points, edges = road_network(nodes, rng)
    coordinates = [[node, *place] for node, place in enumerate(points.tolist())]
    customers = rng.sample(range(nodes), nodes)[: max(round(share * nodes), 1)]
    return {"edges": edges, "coordinates": coordinates}, sorted(customers)


def stsp(rng: random.Random, nodes: int, share: float = 1 / 3) -> Data:
    data, customers = _network(nodes, share, rng)
    return data | {"required": customers, "depot": 0}


def multi_depot(
    rng: random.Random, nodes: int, share: float = 1 / 3, depots: int = 4, variant: str = "CO"
) -> Data:
    data, customers = _network(nodes, share, rng)
    return data | {"required": customers, "depots": _nested(nodes, depots, rng), "variant": variant}


def location(
    rng: random.Random, nodes: int, share: float = 1 / 3, depots: int = 10, max_open: int = 4
) -> Data:
    data, customers = _network(nodes, share, rng)
    return data | {
        "required": customers,
        "sites": _nested(nodes, depots, rng),
        "max_open": max_open,
    }


def orienteering(rng: random.Random, nodes: int, share: float = 1 / 3) -> Data:
    """The budget is about half of a tour through all customers."""
    data, customers = _network(nodes, share, rng)
    graph, cost = _graph(data)
    terminal = np.isin(np.arange(nodes), [0, *customers])
    budget = round(0.7 * _core.spanning_tour(_core.Network(graph, cost, terminal))[1])
    return data | {"depot": 0, "prizes": _amounts(customers, 1, 100, rng), "budget": budget}


def profitable_tour(rng: random.Random, nodes: int, share: float = 1 / 3) -> Data:
    data, customers = _network(nodes, share, rng)
    prizes, demands = _amounts(customers, 100, 600, rng), _amounts(customers, 1, 20, rng)
    return data | {"depot": 0, "prizes": prizes, "demands": demands, "capacity": 6 * len(customers)}


def time_windows(rng: random.Random, nodes: int, share: float = 1 / 3, width: int = 1000) -> Data:
    """The windows lie around the times of one route, so the instance is feasible."""
    data, customers = _network(nodes, share, rng)
    for edge in data["edges"]:
        edge.append(max(round(edge[2] * rng.uniform(0.5, 1.5)), 1))
    graph, _ = _graph(data)
    time = np.array([edge[3] for edge in data["edges"]], dtype=float)
    windows, here, now = [], 0, 0
    while customers:
        away = _core.distances_from(graph, time, here)
        here = rng.choice(sorted(customers, key=away.__getitem__)[:2])
        customers.remove(here)
        now += int(away[here])
        earliest, service = max(now - rng.randint(0, max(width, 0)), 0), rng.randint(0, 30)
        windows.append([here, earliest, earliest + width, service])
        now += service
    horizon = now + int(_core.distances_from(graph, time, here)[0]) + width
    return data | {"depot": 0, "windows": sorted(windows), "horizon": horizon}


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

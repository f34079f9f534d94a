"""Tiny seeded instances with ties, zero costs, parallel edges, loops and parts that hang loose."""

import random


def edges(rng, n, extra=None):
    draw = rng.choice(
        [
            lambda: rng.randint(1, 3),
            lambda: rng.choice([0, 0, 1, 5, 9]),
            lambda: rng.randint(1, 100),
            lambda: round(rng.random(), 3),
            rng.random,
        ]
    )
    pairs = [(rng.randrange(v), v) for v in range(1, n) if rng.random() < 0.97]
    extra = rng.randint(n // 2, 2 * n) if extra is None else extra
    pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(extra)]
    return [[u, v, draw()] for u, v in pairs]


def network(rng, problem, n, extra=None):
    return {"problem": problem, "edges": edges(rng, n, extra), "nodes": list(range(n))}


def some(rng, n, least, most):
    return rng.sample(range(n), rng.randint(least, min(most, n)))


def matrix(rng, n, symmetric):
    top = rng.choice([3, 30, 1000])
    rows = [[rng.randint(0, top) for _ in range(n)] for _ in range(n)]
    return [
        [rows[min(i, j)][max(i, j)] if symmetric else rows[i][j] for j in range(n)]
        for i in range(n)
    ]


def stsp(rng, n=None):
    n = n or rng.randint(4, 12)
    return network(rng, "stsp", n) | {"required": some(rng, n, 1, 8), "depot": 0}


def streets(rng):
    data = stsp(rng)
    if rng.random() < 0.6:
        data["directed"] = True
        data["edges"] += [[v, u, c] for u, v, c in data["edges"] if rng.random() < 0.7]
    if rng.random() < 0.6:
        data["end"] = rng.choice(data["nodes"])
    return data


def tsp(rng):
    return {"problem": "tsp", "costs": matrix(rng, rng.randint(1, 10), symmetric=True)}


def multi_depot(rng):
    n = rng.randint(5, 12)
    rest = {"required": some(rng, n, 0, 7), "depots": some(rng, n, 1, 4)}
    return network(rng, "multi-depot", n) | rest | {"variant": rng.choice(["CA", "CO", "NO"])}


def location(rng, n=None):
    n = n or rng.randint(5, 12)
    sites = some(rng, n, 1, 5)
    fees = [[site, rng.choice([0, 1, 2.5, 20])] for site in sites if rng.random() < 0.5]
    rest = {"required": some(rng, n, 0, 7), "sites": sites, "max_open": rng.randint(0, 4)}
    return network(rng, "location", n) | rest | {"opening_costs": fees}


def orienteering(rng, n=None):
    n = n or rng.randint(4, 11)
    data = network(rng, "orienteering", n, extra=n // 2)
    prizes = [[v, rng.choice([0, 1, 2.5, rng.randint(1, 30)])] for v in some(rng, n, 0, 8)]
    budget = round(rng.random() * sum(c for *_, c in data["edges"]), 2)
    return data | {"depot": 0, "prizes": prizes, "budget": budget}


def profitable_tour(rng, n=None):
    data = orienteering(rng, n) | {"problem": "profitable-tour", "capacity": rng.randint(0, 15)}
    del data["budget"]
    return data | {"demands": [[v, rng.randint(0, 6)] for v, _ in data["prizes"]]}


def time_windows(rng, n=None):
    n = n or rng.randint(3, 8)
    data = network(rng, "time-windows", n, extra=n)
    for edge in data["edges"]:
        edge.append(rng.randint(0, 6))
    opens = {v: rng.randint(0, 25) for v in some(rng, n, 0, 4)}
    windows = [[v, at, at + rng.randint(0, 15), rng.randint(0, 3)] for v, at in opens.items()]
    return data | {"depot": 0, "windows": windows, "horizon": rng.randint(25, 50)}


def ring_star(rng):
    n = rng.randint(1, 9)
    factor = rng.choice([0.25, 1, 4])
    star = [[factor * cost for cost in row] for row in matrix(rng, n, symmetric=False)]
    rest = {"ring_costs": matrix(rng, n, symmetric=True), "assignment_costs": star}
    return {"problem": "ring-star", "depots": some(rng, n, 1, 3)} | rest


def ordered_tours(rng):
    n = rng.randint(4, 7)
    tours = [some(rng, n, 2, 4) for _ in range(rng.randint(1, 3))]
    return network(rng, "ordered-tours", n, extra=2 * n) | {"tours": tours}


KINDS = {
    kind.__name__: kind
    for kind in (
        stsp,
        streets,
        tsp,
        multi_depot,
        location,
        orienteering,
        profitable_tour,
        time_windows,
        ring_star,
        ordered_tours,
    )
}


def one_way(rng, data):
    """Give most edges a way back, at the same cost or another."""
    back = []
    for u, v, *amounts in data["edges"]:
        others = rng.choice(data["edges"])[2:]
        back += rng.choice([[], [[v, u, *amounts]], [[v, u, *amounts]], [[v, u, *others]]])
    return data | {"edges": data["edges"] + back, "directed": True}


def both_ways(rng, data):
    """Return the same instance as arcs in a new order, some with a worse twin in one direction."""
    arcs = data["edges"] + [[v, u, *amounts] for u, v, *amounts in data["edges"]]
    arcs += [[u, v, cost + rng.randint(0, 2), *time] for u, v, cost, *time in rng.sample(arcs, 2)]
    return data | {"edges": rng.sample(arcs, len(arcs)), "directed": True}


def instance(kind, seed, *size):
    return KINDS[kind](random.Random(seed), *size)

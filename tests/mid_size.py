"""Seeded instances too large to enumerate, and rewritings of them that keep the optimum."""

import copy
import math

KINDS = (
    "closed", "open", "one-way", "tsp", "CA", "CO", "NO", "location", "orienteering",
    "profitable-tour", "time-windows", "ring-star", "ordered-tours",
)  # fmt: skip
# Each turns the distance between two places into a cost.
STYLES = {
    "whole": lambda rng, far: rng.randint(1, 60),
    "ties": lambda rng, far: rng.choice([0, 1, 1, 2]),
    "cents": lambda rng, far: round(9 * far + rng.random(), 2),
    "noisy": lambda rng, far: 0.1 * rng.randint(1, 40) + 0.2,
    "real": lambda rng, far: 70 * far + rng.random(),
    "close": lambda rng, far: 10**8 * rng.randint(1, 3) + rng.randint(0, 5),
    "spread": lambda rng, far: 10 ** rng.uniform(-4, 7),
}
NO_ROAD = [10**9, 1e15, 10**20, 1e40]
MATRICES = ("costs", "ring_costs", "assignment_costs")
LISTS = ("edges", "required", "depots", "sites", "prizes", "demands", "windows", "opening_costs")
SIZES = {"tsp": (15, 50), "ring-star": (12, 26), "time-windows": (10, 20), "ordered-tours": (8, 12)}


def town(rng, size):
    """Return places, and streets that join each to its nearest earlier places."""
    places = [(math.sqrt(size) * rng.random(), math.sqrt(size) * rng.random()) for _ in range(size)]
    streets = []
    for node in range(1, size):
        earlier = sorted(range(node), key=lambda other: math.dist(places[node], places[other]))
        streets += [(node, other) for other in earlier[: rng.choice([1, 2, 2, 3])]]
    return places, streets


def instance(rng, kind, style):
    size = rng.randint(*SIZES.get(kind, (25, 90)))
    places, streets = town(rng, size)

    def cost(u=0, v=1):
        return STYLES[style](rng, math.dist(places[u], places[v]))

    def some(least, most):
        return rng.sample(range(size), rng.randint(least, min(most, size)))

    if kind in ("tsp", "ring-star"):
        below = [[cost(u, v) for v in range(u)] + [0] for u in range(size)]
        full = [[below[max(u, v)][min(u, v)] for v in range(size)] for u in range(size)]
        if kind == "tsp":
            return {"problem": kind, "costs": full}
        weight = rng.choice([1, 2, 8])
        ring = [[weight * entry for entry in row] for row in full]
        return {"problem": kind, "depots": some(1, 3), "ring_costs": ring, "assignment_costs": full}
    if kind == "one-way":
        streets += [(v, u) for u, v in streets if rng.random() < 0.8]
        streets += [(v, (v + 1) % size) for v in range(size)]
    if kind == "ordered-tours":
        streets += [tuple(some(2, 2)) for _ in range(2 * size)]
    data = {"problem": kind, "edges": [[u, v, cost(u, v)] for u, v in streets]}
    stops, depot = some(size // 3, 55), rng.randrange(size)
    usual = sorted(cost for *_, cost in data["edges"])[len(streets) * 2 // 3]
    if kind in ("closed", "open", "one-way"):
        data |= {"problem": "stsp", "required": stops, "depot": depot}
        data |= {"directed": True} if kind == "one-way" else {}
        ends_elsewhere = kind == "open" or (kind == "one-way" and rng.random() < 0.3)
        return data | ({"end": rng.randrange(size)} if ends_elsewhere else {})
    if kind in ("CA", "CO", "NO"):
        return data | {
            "problem": "multi-depot", "variant": kind, "required": stops, "depots": some(2, 6)
        }  # fmt: skip
    if kind == "location":
        sites = some(3, 8)
        fees = [[site, cost()] for site in sites]
        most = rng.randint(1, len(sites))
        return data | {"required": stops, "sites": sites, "max_open": most, "opening_costs": fees}
    if kind == "orienteering":
        prizes = [[stop, rng.randint(1, 20)] for stop in stops[:25]]
        return data | {
            "depot": depot,
            "prizes": prizes,
            "budget": sum([usual] * rng.randint(4, 20)),
        }
    if kind == "profitable-tour":
        prizes = [[stop, usual * rng.randint(0, 6)] for stop in stops[:25]]
        demands = [[stop, cost()] for stop, _ in prizes]
        capacity = sum(demand for _, demand in demands[::2])
        return data | {"depot": depot, "prizes": prizes, "demands": demands, "capacity": capacity}
    if kind == "time-windows":
        digits = rng.choice([0, 1, 9])
        data["edges"] = [[*edge, round(rng.uniform(1, 12), digits)] for edge in data["edges"]]
        opens = {stop: rng.randint(100, 250) for stop in some(2, 9)}
        windows = [[v, at, at + rng.randint(30, 150), rng.randint(0, 4)] for v, at in opens.items()]
        return data | {"depot": depot, "windows": windows, "horizon": 450}
    return data | {"tours": [some(2, 4) for _ in range(rng.randint(1, 3))]}


def reordered(rng, data):
    """Nodes are numbered as the edges name them, so this renumbers them too."""
    if "edges" in data:
        return data | {key: rng.sample(data[key], len(data[key])) for key in LISTS if key in data}
    keys = [key for key in MATRICES if key in data]
    order = rng.sample(range(len(data[keys[0]])), len(data[keys[0]]))
    moved = {key: [[data[key][u][v] for v in order] for u in order] for key in keys}
    return data | moved | {"nodes": order}


def in_other_units(data, factor):
    """Multiply all costs, prizes, demands and limits but those of time."""
    data = copy.deepcopy(data)
    for key, column in (("edges", 2), ("prizes", 1), ("opening_costs", 1), ("demands", 1)):
        for row in data.get(key, ()):
            row[column] *= factor
    for key in set(MATRICES) & set(data):
        data[key] = [[factor * entry for entry in row] for row in data[key]]
    return data | {key: factor * data[key] for key in ("budget", "capacity") if key in data}


def with_clutter(rng, data):
    """Add dearer twins of edges, loops, a long blind alley and an island."""
    edges = data["edges"]
    twins = [[v, u, *(3 * x + 1 for x in rest)] for u, v, *rest in edges if rng.random() < 0.4]
    if data.get("directed"):
        twins = [[v, u, *rest] for u, v, *rest in twins]
    loops = [[u, u, *rest] for u, _, *rest in rng.sample(edges, 3)]
    gate, _, *rest = max(edges, key=lambda edge: edge[2])
    alley = [[f"alley {at - 1}" if at else gate, f"alley {at}", *rest] for at in range(300)]
    edges = [*edges, *twins, *loops, *alley, ["island", "reef", *rest]]
    return data | {"edges": rng.sample(edges, len(edges))}


def with_closed_roads(rng, data, result):
    """Give a huge cost to new edges, or to matrix entries that this best solution does without."""
    costs = [edge[2] for edge in data.get("edges", ())]
    huge = max(rng.choice(NO_ROAD), 1000 * math.ceil(max([abs(result.objective), *costs])))
    if "edges" in data:
        ends = [rng.sample(data["edges"], 2) for _ in range(rng.choice([1, 3 * len(costs)]))]
        slow = [1000] * (data["problem"] == "time-windows")
        return data | {"edges": data["edges"] + [[a[0], b[1], huge, *slow] for a, b in ends]}
    steps = {(r.nodes[at], v) for r in result.routes for at, v in enumerate(r.nodes[1:])}
    used = steps | {tuple(pair) for pair in result.assignments or ()}
    data, share = copy.deepcopy(data), rng.choice([0.05, 0.5, 0.85])
    for matrix in (data[key] for key in MATRICES if key in data):
        for u in range(len(matrix)):
            for v in range(u):
                if not {(u, v), (v, u)} & used and rng.random() < share:
                    matrix[u][v] = matrix[v][u] = huge
    return data


def since_1970(data):
    """The first window opens after any first drive, so the day may as well be today."""
    today = 1_790_000_000
    windows = [[v, today + opens, today + closes, s] for v, opens, closes, s in data["windows"]]
    return data | {"windows": windows, "horizon": today + data["horizon"]}

"""Small instances of every problem with turns, and their optima by a search over all walks."""

import heapq
import math
import random
from functools import cache
from itertools import combinations, count

KINDS = ("CA", "CO", "NO", "location", "orienteering", "profitable-tour", "time-windows")
# A square of streets with a banned turn, a private lane across it, and a footway to node 6.
MAP = """<osm version="0.6">
<node id="1" lon="10" lat="50"/><node id="2" lon="10.002" lat="50"/>
<node id="3" lon="10.002" lat="50.002"/><node id="4" lon="10" lat="50.002"/>
<node id="5" lon="10.001" lat="50.001"/><node id="6" lon="9.999" lat="50"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/>
<tag k="highway" v="residential"/></way>
<way id="3"><nd ref="1"/><nd ref="5"/><nd ref="3"/><tag k="highway" v="residential"/>
<tag k="access" v="destination"/></way>
<way id="4"><nd ref="1"/><nd ref="6"/><tag k="highway" v="footway"/></way>
<relation id="1"><member type="way" ref="1" role="from"/><member type="node" ref="2" role="via"/>
<member type="way" ref="2" role="to"/><tag k="type" v="restriction"/>
<tag k="restriction" v="no_left_turn"/></relation></osm>"""


def instance(kind, seed, size=7, most_customers=5):
    rng = random.Random(seed)
    pairs = [(v, rng.randrange(v)) for v in range(1, size)]
    pairs += [(rng.randrange(size), rng.randrange(size)) for _ in range(size)]
    arcs = [arc for u, v in pairs for arc in ((u, v), (v, u)) if rng.random() < 0.88]
    unit = rng.choice([1, 1, 0.25, math.pi])
    edges = [[u, v, unit * rng.choice([0, 1, 1, 2, 3, 5, 8])] for u, v in arcs]
    meeting = [(a, b) for a, e in enumerate(arcs) for b, f in enumerate(arcs) if e[1] == f[0]]
    listed = rng.sample(meeting, int(len(meeting) * rng.choice([0.1, 0.3, 0.6])))
    data = {
        "problem": "multi-depot" if kind.isupper() else kind,
        "edges": edges,
        "nodes": list(range(size)),
        "directed": True,
        "turns": [[*pair, rng.choice([None, None, 0, 2 * unit, 9 * unit])] for pair in listed],
        "u_turn_cost": unit * rng.choice([0, 4, 30]),
    }
    customers = rng.sample(range(size), rng.randint(seed % 9 > 0, most_customers))
    homes = rng.sample(range(size), rng.randint(1, 3))
    prizes = [[v, unit * rng.randint(0, 25)] for v in customers]
    if kind.isupper():
        return data | {"variant": kind, "depots": homes, "required": customers}
    if kind == "location":
        fees = [[v, unit * rng.choice([0, 0, 1, 4])] for v in homes]
        most = rng.randint(1, 3)
        return data | {
            "sites": homes,
            "required": customers,
            "max_open": most,
            "opening_costs": fees,
        }
    data["depot"] = homes[0]
    if kind == "orienteering":
        return data | {"prizes": prizes, "budget": unit * (rng.randint(0, 40) + 0.5)}
    if kind == "profitable-tour":
        demands = [[v, rng.randint(0, 5)] for v in customers]
        return data | {"prizes": prizes, "demands": demands, "capacity": rng.randint(3, 14)}
    for edge in edges:
        edge.append(rng.randint(0, 4))
    opens = {v: rng.randint(0, 15) for v in customers}
    windows = [[v, at, at + rng.randint(3, 20), rng.randint(0, 2)] for v, at in opens.items()]
    return data | {"windows": windows, "horizon": rng.randint(25, 45)}


def steps_from(data, node, last):
    """Yield each edge that may come next, with its cost and the turn's."""
    edges, turns = data["edges"], {(a, b): cost for a, b, cost in data["turns"]}
    for edge, (tail, head, cost, *_) in enumerate(edges):
        if tail == node:
            is_u_turn = last is not None and edges[last][0] == head != node
            fee = turns.get((last, edge), data["u_turn_cost"] * is_u_turn)
            if fee is not None:
                yield edge, cost + fee


def trips(data, depot, customers, barred=(), must_move=False):
    """Return the least cost of a trip by the set of the customers that it passes."""
    edges, best, seen, ties = data["edges"], {}, set(), count()
    heap = [(0, next(ties), None, frozenset({depot}) & customers)]
    while heap:
        cost, _, last, passed = heapq.heappop(heap)
        if (last, passed) in seen:
            continue
        seen.add((last, passed))
        node = depot if last is None else edges[last][1]
        if node == depot and not (must_move and last is None):
            best.setdefault(passed, cost)
        for edge, price in steps_from(data, node, last):
            if (head := edges[edge][1]) not in barred:
                heapq.heappush(heap, (cost + price, next(ties), edge, passed | {head} & customers))
    return best


def from_depots(data, depots, bar_others, must_move):
    customers = frozenset(data["required"])
    best = {frozenset(): 0}
    for depot in depots:
        barred = set(depots) - {depot} if bar_others else ()
        own, before, best = trips(data, depot, customers, barred, depot in must_move), best, {}
        for done, cost in before.items():
            for passed, more in own.items():
                best[done | passed] = min(best.get(done | passed, math.inf), cost + more)
    return best.get(customers, math.inf)


def subsets(items, most):
    return (chosen for size in range(most + 1) for chosen in combinations(items, size))


def with_prizes(data):
    prize, demand = dict(data["prizes"]), dict(data.get("demands", ()))
    found = trips(data, data["depot"], frozenset(prize)).items()
    if "budget" in data:
        return max(sum(map(prize.get, passed)) for passed, cost in found if cost <= data["budget"])
    return max(
        sum(map(prize.get, served)) - cost
        for passed, cost in found
        for served in subsets(passed, len(passed))
        if sum(map(demand.get, served)) <= data["capacity"]
    )


def in_windows(data):
    edges, windows = data["edges"], {v: rest for v, *rest in data["windows"]}
    heap, soonest, ties = [(0, 0, 0, None, frozenset())], {}, count(1)
    while heap:
        cost, _, now, last, served = heapq.heappop(heap)
        if now > data["horizon"] or now >= soonest.get((last, served), math.inf):
            continue
        soonest[last, served] = now
        node = data["depot"] if last is None else edges[last][1]
        if node == data["depot"] and len(served) == len(windows):
            return cost
        if node in windows and node not in served and now <= windows[node][1]:
            end = max(now, windows[node][0]) + windows[node][2]
            heapq.heappush(heap, (cost, next(ties), end, last, served | {node}))
        for edge, price in steps_from(data, node, last):
            heapq.heappush(heap, (cost + price, next(ties), now + edges[edge][3], edge, served))
    return math.inf


def optimum(data):
    if "prizes" in data:
        return with_prizes(data)
    if "windows" in data:
        best = in_windows(data)
    elif "variant" in data:
        moving = data["depots"] if data["variant"] == "CA" else ()
        best = from_depots(data, data["depots"], data["variant"] != "NO", moving)
    else:
        fee = dict(data["opening_costs"])
        best = min(
            sum(map(fee.get, sites))
            + from_depots(data, sites, True, set(sites) - set(data["required"]))
            for sites in subsets(data["sites"], data["max_open"])
        )
    return None if best == math.inf else best


@cache
def case(kind, seed, *size):
    data = instance(kind, seed, *size)
    return data, optimum(data)

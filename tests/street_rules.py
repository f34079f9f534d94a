"""Random instances with street rules, and their optima by a search over all partial walks."""

import heapq
import random
from functools import cache
from itertools import count

NETWORKS = ("two-way", "symmetric", "windy", "mixed", "with traps")


def network(rng, kind, size):
    def cost():
        return rng.choice([0, 1, 1, 2, 3, 5, 8, 13, 21])

    pairs = [(v, rng.randrange(v)) for v in range(1, size)]
    pairs += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(1, size + 2))]
    edges, streets = [], []
    for u, v in pairs:
        there = cost()
        back = there if kind == "symmetric" or rng.random() < 0.5 else cost()
        one_way = {"two-way": 1, "mixed": 0.25, "with traps": 0.6}.get(kind, 0)
        both = [[u, v, there], [v, u, back]]
        arcs = [rng.choice(both)] if rng.random() < one_way else both
        streets.append(list(range(len(edges), len(edges) + len(arcs))))
        edges += arcs
    return edges, streets


def instance(seed, size=7, most_groups=7):
    rng = random.Random(seed)
    kind, nodes = NETWORKS[seed % len(NETWORKS)], range(size)
    edges, streets = network(rng, kind, size)
    data = {"problem": "stsp", "nodes": list(nodes), "edges": edges, "directed": kind != "two-way"}
    data |= {"required": [], "required_edges": [], "required_any": []}
    plain = rng.random() < 0.5
    for _ in range(rng.randint(1, most_groups)):
        draw = rng.random() * (0.7 if plain else 1)
        if draw < 0.2:
            data["required"].append(rng.choice(nodes))
        elif draw < 0.7:
            data["required_edges"].append(rng.choice(streets))
        elif draw < 0.85:
            data["required_edges"].append(rng.sample(range(len(edges)), rng.randint(1, 3)))
        else:
            data["required_any"].append(rng.sample(nodes, rng.randint(1, 3)))
    if rng.random() < 0.7:
        data["depot"] = rng.choice(nodes)
    if rng.random() < 0.3:
        data["closed"] = False
    elif "depot" in data and rng.random() < 0.3:
        data["end"] = rng.choice(nodes)
    if data["directed"] and "depot" in data and rng.random() < 0.5:
        meeting = [[a, b] for a, x in enumerate(edges) for b, y in enumerate(edges) if x[1] == y[0]]
        chosen = rng.sample(meeting, rng.randint(0, len(meeting) // 3))
        data["turns"] = [[*pair, rng.choice([None, None, 0, 2, 9])] for pair in chosen]
        data["u_turn_cost"] = rng.choice([0, 4, 30])
    if rng.random() < 0.3:
        factor = rng.choice([0.1, 2**0.5])
        for record in [*edges, *data.get("turns", ())]:
            record[2] = record[2] and record[2] * factor
    return data


def optimum(data):
    """Dijkstra over the states (first node, node, last edge, what has been met)."""
    edges = data["edges"]
    places = [[v] for v in data.get("required", ())] + data.get("required_any", [])
    streets = data.get("required_edges", [])
    turns = {(a, b): cost for a, b, cost in data.get("turns", ())}
    steps = [(u, v, e) for e, (u, v, _) in enumerate(edges)]
    steps += [] if data["directed"] else [(v, u, e) for u, v, e in steps]
    everything = 2 ** (len(places) + len(streets)) - 1

    @cache
    def met(node, edge):
        hits = [node in place for place in places] + [edge in street for street in streets]
        return sum(hit << bit for bit, hit in enumerate(hits))

    def turn_cost(last, edge):
        if last is None or not (turns or data.get("u_turn_cost")):
            return 0
        is_u_turn = edges[last][0] == edges[edge][1] != edges[last][1]
        return turns.get((last, edge), data["u_turn_cost"] if is_u_turn else 0)

    ties, seen = count(), set()
    starts = [data["depot"]] if "depot" in data else data["nodes"]
    heap = [(0, next(ties), (v, v, None, met(v, None))) for v in starts]
    while heap:
        cost, _, state = heapq.heappop(heap)
        first, node, last, done = state
        if state in seen:
            continue
        seen.add(state)
        if done == everything and (data.get("closed") is False or node == data.get("end", first)):
            return cost
        for u, v, edge in steps:
            if u == node and (fee := turn_cost(last, edge)) is not None:
                after = (first, v, edge if "turns" in data else None, done | met(v, edge))
                heapq.heappush(heap, (cost + fee + edges[edge][2], next(ties), after))
    return None


@cache
def case(seed, *size):
    data = instance(seed, *size)
    return data, optimum(data)

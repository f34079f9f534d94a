"""Optima by exhaustive search, from the definitions and with nothing of the product."""

import heapq
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from math import inf


def subsets(items):
    items = list(items)
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def exact(number):
    return Fraction(repr(number)) if number < inf else inf


def distances(data, avoided=()):
    nodes = data["nodes"]
    far = [[0 if u == v else inf for v in nodes] for u in nodes]
    for u, v, cost in data["edges"]:
        for a, b in [(u, v)] if data.get("directed") else [(u, v), (v, u)]:
            if a not in avoided and b not in avoided:
                far[a][b] = min(far[a][b], cost)
    for via in nodes:
        for row in far:
            row[:] = [min(direct, row[via] + on) for direct, on in zip(row, far[via], strict=True)]
    return far


def tours(far, start, stops, end=None):
    """Return the cheapest way from start through exactly each subset of the stops, by its mask."""
    last = [{} for _ in range(1 << len(stops))]
    last[0][start] = 0
    for mask, ends in enumerate(last):
        for bit, stop in enumerate(stops):
            if not mask >> bit & 1:
                last[mask | 1 << bit][stop] = min(cost + far[v][stop] for v, cost in ends.items())
    end = start if end is None else end
    return [
        min(cost + (far[v][end] if v != end else 0) for v, cost in ends.items()) for ends in last
    ]


def share_out(per_depot):
    """Return the cheapest cover of each mask by disjoint parts, one for each depot."""
    best = per_depot[0]
    for costs in per_depot[1:]:
        joined = [inf] * len(best)
        for mask in range(len(best)):
            part = mask
            while True:
                joined[mask] = min(joined[mask], best[mask ^ part] + costs[part])
                if not part:
                    break
                part = (part - 1) & mask
        best = joined
    return best


def members(stops, mask):
    return [stop for bit, stop in enumerate(stops) if mask >> bit & 1]


def stsp(data):
    return tours(distances(data), data["depot"], data["required"], data.get("end"))[-1]


def tsp(data):
    return tours(data["costs"], 0, range(1, len(data["costs"])))[-1]


def routes_from(data, depots, customers, consistent, must_move):
    per_depot = []
    for depot in depots:
        far = distances(data, set(depots) - {depot} if consistent else ())
        per_depot.append(tours(far, depot, customers))
        if depot in must_move:
            per_depot[-1][0] = min(
                far[depot][v] + far[v][depot] for v in data["nodes"] if v != depot
            )
    return share_out(per_depot)[-1] if depots else inf if customers else 0


def multi_depot(data):
    depots, variant = data["depots"], data["variant"]
    customers = [v for v in data["required"] if v not in depots]
    return routes_from(data, depots, customers, variant != "NO", depots if variant == "CA" else ())


def location(data):
    fee, required = dict(data["opening_costs"]), data["required"]
    return min(
        sum(fee.get(site, 0) for site in opened)
        + routes_from(
            data,
            opened,
            [v for v in required if v not in opened],
            True,
            set(opened) - set(required),
        )
        for opened in subsets(data["sites"])
        if len(opened) <= data["max_open"]
    )


def prizes(data):
    prize, demand = dict(data["prizes"]), dict(data.get("demands", ()))
    far = distances(data | {"edges": [[u, v, exact(c)] for u, v, c in data["edges"]]})
    best = 0
    for mask, length in enumerate(tours(far, data["depot"], list(prize))):
        served = members(prize, mask)
        income = sum(prize[v] for v in served)
        if "budget" in data and length <= exact(data["budget"]):
            best = max(best, income)
        if "capacity" in data and sum(demand[v] for v in served) <= data["capacity"]:
            best = max(best, income - length)
    return best


def time_windows(data):
    """Search the states (node, served, time), one edge or one service at a time."""
    windows = {v: rest for v, *rest in data["windows"]}
    heap, earliest = [(0, 0, data["depot"], ())], {}
    while heap:
        cost, now, node, served = heapq.heappop(heap)
        # States come by cost, so one is new only if it is earlier than all like it.
        if now >= earliest.get((node, served), inf) or now > data["horizon"]:
            continue
        earliest[node, served] = now
        if node == data["depot"] and len(served) == len(windows):
            return cost
        if node in windows and node not in served and now <= windows[node][1]:
            done = max(now, windows[node][0]) + windows[node][2]
            heapq.heappush(heap, (cost, done, node, tuple(sorted([*served, node]))))
        for u, v, price, time in data["edges"]:
            if node == u or (node == v and not data.get("directed")):
                heapq.heappush(heap, (cost + price, now + time, u + v - node, served))
    return inf


def ring_star(data):
    ring, star, depots = data["ring_costs"], data["assignment_costs"], data["depots"]
    customers = [v for v in range(len(ring)) if v not in depots]
    best = inf
    for mask, cost in enumerate(share_out([tours(ring, depot, customers) for depot in depots])):
        hosts = members(customers, mask) + depots
        best = min(
            best, cost + sum(min(star[v][h] for h in hosts) for v in customers if v not in hosts)
        )
    return best


def ordered_cycles(edges, order):
    """Yield the edge sets of the cycles that meet the terminals in order."""

    def extend(nodes, used, due):
        for index, (u, v, *_) in enumerate(edges):
            node = u + v - nodes[-1]
            if nodes[-1] not in (u, v) or index in used:
                continue
            if node == order[0] and due == len(order):
                yield used | {index}
            elif node not in nodes and node not in order[due + 1 :]:
                yield from extend([*nodes, node], used | {index}, due + (node in order))

    return extend([order[0]], frozenset(), 1)


def designs(edges, orders):
    bought = {frozenset()}
    for order in orders:
        cycles = set(ordered_cycles(edges, order))
        bought = {design | cycle for design in bought for cycle in cycles}
    return bought


def ordered_tours(data):
    cheapest = sorted(data["edges"], key=lambda edge: edge[2])
    # No cycle needs more than two of the edges between a pair.
    edges = [
        e for at, e in enumerate(cheapest) if sum({*f[:2]} == {*e[:2]} for f in cheapest[:at]) < 2
    ]
    return min(
        (sum(edges[e][2] for e in design) for design in designs(edges, data["tours"])), default=inf
    )


def ring_systems(depots, customers):
    """Yield every way to put some of the customers on one ring per depot, as lists of steps."""
    if not depots:
        yield []
        return
    for chosen in subsets(customers):
        for order in permutations(chosen):
            if order <= order[::-1]:
                steps = list(pairwise([depots[0], *order, depots[0]])) if order else []
                for rest in ring_systems(depots[1:], [v for v in customers if v not in chosen]):
                    yield steps + rest


def optimum(data):
    """Return None if the instance is infeasible."""
    name = data["problem"].replace("-", "_")
    value = (prizes if "prizes" in data else globals()[name])(data)
    return None if value == inf else float(value)

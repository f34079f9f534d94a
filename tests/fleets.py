"""Tiny random fleets, and their optima from all orders of their jobs along all walks."""

import math
import random
from functools import cache
from itertools import product

RULES = (
    *("measures", "pickups", "windows", "shifts", "breaks", "skills", "fees", "free ends"),
    *("prizes", "pairs", "choices", "streets", "budgets", "times", "one-way", "turns", "matrix"),
)


def instance(seed, jobs=5, nodes=7, rules=None):
    """Each seed has its own mix of rules. Zero costs, ties, loops and twins are all usual."""
    rng = random.Random(seed)
    if rules is None:
        rules = {rule for rule in RULES if rng.random() < 0.3}
    data = {"problem": "fleet"} | (_matrix if "matrix" in rules else _network)(rng, nodes, rules)
    width = 2 if "measures" in rules else 1
    data["jobs"] = [_job(rng, data, nodes, width, rules) for _ in range(jobs)]
    data["vehicles"] = [_kind(rng, nodes, width, rules) for _ in range(rng.randint(1, 2))]
    if "pairs" in rules:
        pairs = {tuple(sorted(rng.sample(range(jobs), 2))) for _ in range(rng.randint(1, 3))}
        data["pairs"] = [[*pair, _load(rng, width, 2)] for pair in sorted(pairs)]
    return data


def _matrix(rng, nodes, rules):
    def table():
        return [[rng.randint(0, 9) * (u != v) for v in range(nodes)] for u in range(nodes)]

    return {"costs": table()} | ({"times": table()} if "times" in rules else {})


def _network(rng, nodes, rules):
    ends = [(node, (node + 1) % nodes) for node in range(nodes)]
    ends += [rng.choices(range(nodes), k=2) for _ in range(nodes)]
    edges = [[*own, *rng.choices(range(7), k=1 + ("times" in rules))] for own in ends]
    data = {"edges": edges, "directed": bool({"one-way", "turns"} & set(rules))}
    if "turns" in rules:
        pairs = product(enumerate(edges), repeat=2)
        turns = [[a, b] for (a, first), (b, second) in pairs if first[1] == second[0]]
        data["turns"] = [[*turn, rng.choice([None, 1, 4])] for turn in rng.sample(turns, 5)]
        data["u_turn_cost"] = rng.choice([0, 3])
    return data


def _load(rng, width, most):
    return [rng.randint(0, most) for _ in range(width)]


def _job(rng, data, nodes, width, rules):
    def has(rule):
        return rule in rules and rng.random() < 0.5

    job = {"delivery": _load(rng, width, 5), "service": rng.randint(0, 2)}
    if "edges" in data and has("streets"):
        job["edges"] = rng.sample(range(len(data["edges"])), rng.randint(1, 2))
    else:
        job["nodes"] = rng.sample(range(nodes), 1 + has("choices"))
    if has("pickups"):
        job["pickup"] = _load(rng, width, 5)
    if has("windows"):
        times = sorted(rng.sample(range(40), rng.choice([2, 4])))
        job["windows"] = [times[at : at + 2] for at in range(0, len(times), 2)]
    if has("prizes"):
        job["prize"] = rng.randint(0, 15)
    if has("skills"):
        job["skills"] = ["cold"]
    return job


def _kind(rng, nodes, width, rules):
    kind = {"start": rng.randrange(nodes), "count": rng.choice([1, 2, 3, None])}
    kind["capacity"] = [rng.randint(5, 12) for _ in range(width)]
    options = {
        "shifts": {"shift": [rng.randint(0, 4), rng.randint(25, 60)]},
        "breaks": {"breaks": [[3, rng.randint(5, 15), 3], [20, 30, 2]][: rng.randint(1, 2)]},
        "skills": {"skills": ["cold"]},
        "fees": {"fee": rng.randint(1, 9)},
        "free ends": {"end": rng.choice([None, rng.randrange(nodes)])},
        "budgets": {"max_cost": rng.randint(10, 30)},
    }
    for rule, keys in options.items():
        kind |= keys if rule in rules and rng.random() < 0.8 else {}
    return kind


class Walks:
    """A vehicle stands at a node, having come by an edge. Each state is a tuple of those two."""

    def __init__(self, data):
        self._data = data
        self._turns = {(first, second): cost for first, second, cost in data.get("turns", ())}
        self.legs = cache(self._legs)

    def steps(self, state):
        """Yield each edge that may follow, the state after it, and its cost and time."""
        node, last = state
        edges = self._data["edges"]
        for edge, (u, v, cost, *time) in enumerate(edges):
            for tail, head in [(u, v)] if self._data.get("directed") else {(u, v), (v, u)}:
                turns_round = last is not None and edges[last][0] == head
                turn = self._turns.get((last, edge), self._data.get("u_turn_cost", 0) * turns_round)
                if tail == node and turn is not None:
                    after = head, edge if "turns" in self._data else None
                    yield edge, after, cost + turn, time[0] if time else cost + turn

    def _legs(self, state):
        if "costs" in self._data:
            costs = self._data["costs"][state[0]]
            times = self._data.get("times", self._data["costs"])[state[0]]
            return [((v, None), *leg) for v, leg in enumerate(zip(costs, times, strict=True))]
        found = [(state, 0, 0)]
        for here, cost, time in found:
            for _, there, more, longer in self.steps(here):
                if not any(
                    s == there and c <= cost + more and t <= time + longer for s, c, t in found
                ):
                    found.append((there, cost + more, time + longer))
        return _unbeaten(found)


def _unbeaten(labels):
    """A label ends with its cost and its time."""
    kept, quickest = [], {}
    for *key, cost, time in sorted(labels, key=lambda label: label[-2:]):
        if time < quickest.get(tuple(key), math.inf):
            quickest[tuple(key)] = time
            kept.append((*key, cost, time))
    return kept


def route_costs(data, kind):
    """Return the least cost of a route of this kind of vehicle, for each set of jobs."""
    walks = Walks(data)
    breaks = kind.get("breaks", [])
    leaves, back_by = kind.get("shift", [0, math.inf])
    end = kind.get("end", kind["start"])
    best = {}

    def resting(state, taken, cost, time):
        yield state, taken, cost, time
        for number, (earliest, latest, duration) in enumerate(breaks[taken:], taken + 1):
            if time > latest:
                return
            time = max(time, earliest) + duration
            yield state, number, cost, time

    def serving(job, state, taken, cost, time):
        starts = [max(time, a) for a, b in job.get("windows", [[0, math.inf]]) if time <= b]
        ways = [(state, 0, 0)] if state[0] in job.get("nodes", ()) else []
        if "edges" in job:
            ways = [way for edge, *way in walks.steps(state) if edge in job["edges"]]
        for there, more, longer in ways if starts else ():
            yield from resting(
                there, taken, cost + more, min(starts) + job.get("service", 0) + longer
            )

    def finish(order, labels):
        for state, taken, cost, time in labels:
            homes = [leg[1:] for leg in walks.legs(state) if leg[0][0] == end]
            for more, longer in [(0, 0)] if end is None else homes:
                in_time = time + longer <= min([back_by, *(own[1] for own in breaks[taken:])])
                if in_time and cost + more <= kind.get("max_cost", math.inf):
                    key = frozenset(order)
                    best[key] = min(best.get(key, math.inf), cost + more + kind.get("fee", 0))

    def extend(order, labels):
        if sum(data["jobs"][job]["delivery"][0] for job in order) > kind["capacity"][0]:
            return
        if order and _keeps_pairs_and_loads(data, kind, order):
            finish(order, labels)
        for number, job in enumerate(data["jobs"]):
            if number in order or not set(job.get("skills", ())) <= set(kind.get("skills", ())):
                continue
            done = [
                label
                for state, taken, cost, time in labels
                for there, more, longer in walks.legs(state)
                for ready in resting(there, taken, cost + more, time + longer)
                for label in serving(job, *ready)
            ]
            if done:
                extend([*order, number], _unbeaten(done))

    extend([], list(resting((kind["start"], None), 0, 0, leaves)))
    return best


def _keeps_pairs_and_loads(data, kind, order):
    pairs = [pair for pair in data.get("pairs", ()) if {*pair[:2]} & {*order}]
    if not all({a, b} <= {*order} and order.index(a) < order.index(b) for a, b, _ in pairs):
        return False
    for (measure, most), at in product(enumerate(kind["capacity"]), range(len(order) + 1)):
        done = order[:at]
        loads = [data["jobs"][job].get("pickup" if job in done else "delivery") for job in order]
        loads += [load for first, second, load in pairs if first in done and second not in done]
        if sum(load[measure] for load in loads if load) > most:
            return False
    return True


def plan_costs(data):
    """Return the least cost of serving exactly each set of jobs, without prizes."""
    plans = {frozenset(): 0}
    for kind in data["vehicles"]:
        routes = route_costs(data, kind)
        for _ in range(kind["count"] or len(data["jobs"])):
            before = dict(plans)
            for (done, cost), (more, own) in product(before.items(), routes.items()):
                if not done & more:
                    plans[done | more] = min(plans.get(done | more, math.inf), cost + own)
            if plans == before:
                break
    return plans


def optimum(data):
    prizes = [job.get("prize", math.inf) for job in data["jobs"]]
    best = min(
        cost + sum(prize for job, prize in enumerate(prizes) if job not in done)
        for done, cost in plan_costs(data).items()
    )
    return None if best == math.inf else best


@cache
def case(seed, *size):
    """Return a tiny fleet, which must not be changed, and its optimum."""
    data = instance(seed, *size)
    return data, optimum(data)


@cache
def crowded_case(seed, rules):
    """Return ten jobs in short routes, whose LP is seldom whole, and their optimum.

    The costs break the triangle inequality, and some jobs weigh nothing.
    """
    rng = random.Random(seed)
    nodes = range(11)
    costs = [[rng.randint(0, 30) + 25 * (0 in (u, v)) for v in nodes] for u in nodes]
    for u, v in product(nodes, nodes):
        costs[u][v] = (costs[v][u] if "symmetric" in rules else costs[u][v]) * (u != v)
    jobs = [{"nodes": [node], "delivery": [rng.randint(3, 6)]} for node in nodes[1:]]
    jobs[0]["delivery"] = [0]
    for job in jobs:
        if "windows" in rules:
            opens = rng.randint(0, 80)
            job["windows"] = [[opens, opens + 70]]
        if "prizes" in rules and rng.random() < 0.3:
            job["prize"] = rng.randint(20, 60)
    vehicles = [{"start": 0, "count": None, "capacity": [12]}]
    if "two kinds" in rules:
        vehicles.append({"start": 0, "count": 2, "capacity": [14], "fee": 9})
    data = {"problem": "fleet", "costs": costs, "jobs": jobs, "vehicles": vehicles}
    return data, optimum(data)


@cache
def street_case(seed):
    """Return two-way streets to serve, and their optimum."""
    rng = random.Random(seed)
    data = instance(seed, 6, 6, ())
    served = rng.sample(range(len(data["edges"])), 7)
    data["jobs"] = [{"edges": [edge], "delivery": [rng.randint(2, 4)]} for edge in served]
    data["vehicles"] = [{"start": 0, "count": None, "capacity": [9]}]
    return data, optimum(data)


def best_order(data):
    """Return the optimum for one vehicle on a matrix, where job j is at node j + 1."""
    costs = data["costs"]
    jobs = range(len(data["jobs"]))

    @cache
    def rest(done, node):
        ready = set(jobs) - done - {second for first, second in data["pairs"] if first not in done}
        options = (costs[node][job + 1] + rest(done | {job}, job + 1) for job in ready)
        return min(options, default=costs[node][0])

    return rest(frozenset(), 0)

"""Circuit models for OR-Tools CP-SAT on one thread, one per problem."""

import time
from itertools import permutations

import numpy as np
from closure import closure, tour_matrix, whole
from ortools.sat.python import cp_model

STATUSES = {cp_model.OPTIMAL: "optimal", cp_model.FEASIBLE: "feasible"}
STATUSES |= {cp_model.INFEASIBLE: "infeasible"}


def circuit(model, costs, skipped=None):
    """Add a circuit on the finite entries of `costs`, without the nodes whose literal is true."""
    pairs = [pair for pair in permutations(range(len(costs)), 2) if np.isfinite(costs[pair])]
    used = [model.new_bool_var("") for _ in pairs]
    loops = [(node, node, literal) for node, literal in enumerate(skipped or ())]
    model.add_circuit([(*pair, arc) for pair, arc in zip(pairs, used, strict=True)] + loops)
    lengths = whole(np.array([costs[pair] for pair in pairs], dtype=float))
    return cp_model.LinearExpr.weighted_sum(used, lengths.tolist())


def optional_circuit(model, costs):
    """Add a circuit that holds node 0 unless it is empty; return its length and who is skipped."""
    skipped = [model.new_bool_var("") for _ in costs]
    for literal in skipped[1:]:
        model.add_implication(skipped[0], literal)
    return circuit(model, costs, skipped), skipped


def tour(model, data):
    model.minimize(circuit(model, tour_matrix(data)))


def depots(model, data):
    """One circuit per depot. A route may as well pass an open site as avoid it: merging the two
    routes costs nothing, so location needs only the count of open sites."""
    starts = data.get("depots") or data["sites"]
    customers = [v for v in data["required"] if v not in data.get("depots", ())]
    consistent = data.get("variant") in ("CA", "CO")
    fee = dict(data.get("opening_costs", ()))
    total, served, opened = 0, {v: [] for v in customers}, []
    for start in starts:
        avoided = frozenset(starts) - {start} if consistent else frozenset()
        others = [v for v in customers if v != start]
        length, skipped = optional_circuit(model, closure(data["edges"], [start, *others], avoided))
        for customer, literal in zip(others, skipped[1:], strict=True):
            served[customer].append(~literal)
        opened.append(model.new_bool_var(""))
        model.add_implication(~skipped[0], opened[-1])
        served.get(start, []).append(opened[-1])
        total += length + fee.get(start, 0) * opened[-1]
        if data.get("variant") == "CA":
            exits = [c for *ends, c in data["edges"] if start in ends and set(ends) - set(starts)]
            total += 2 * min(exits) * skipped[0]
    for literals in served.values():
        model.add_exactly_one(literals)
    model.add(sum(opened) <= data.get("max_open", len(starts)))
    model.minimize(total)


def ring_star(model, data):
    ring, star = np.array(data["ring_costs"]), whole(np.array(data["assignment_costs"], float))
    if len(data["depots"]) != 1:
        raise ValueError("this peer handles one depot")
    order = [*data["depots"], *(v for v in range(len(ring)) if v not in data["depots"])]
    total, skipped = optional_circuit(model, ring[np.ix_(order, order)])
    for at, customer in enumerate(order[1:], 1):
        choices = [~skipped[at]]
        for host_at, host in enumerate(order):
            if host_at == 0 or (host_at != at and star[customer, host] < star[customer, order[0]]):
                choices.append(model.new_bool_var(""))
                total += int(star[customer, host]) * choices[-1]
                if host_at:
                    model.add_implication(choices[-1], ~skipped[host_at])
        model.add_exactly_one(choices)
    model.minimize(total)


def prizes(model, data):
    prize, demand = dict(data["prizes"]), dict(data.get("demands", ()))
    stops = [data["depot"], *(v for v in prize if v != data["depot"])]
    length, skipped = optional_circuit(model, closure(data["edges"], stops))
    served = dict(zip(stops, [model.new_bool_var(""), *(~s for s in skipped[1:])], strict=True))
    income = sum(prize.get(v, 0) * literal for v, literal in served.items())
    if data["problem"] == "orienteering":
        model.add(length <= int(data["budget"]))
        model.maximize(income)
    else:
        model.add(sum(demand.get(v, 0) * s for v, s in served.items()) <= int(data["capacity"]))
        model.maximize(income - length)


MODELS = {"stsp": tour, "tsp": tour, "multi-depot": depots, "location": depots}
MODELS |= {"ring-star": ring_star, "orienteering": prizes, "profitable-tour": prizes}


def solve(instance, method, time_limit, seed):
    start = time.perf_counter()
    model = cp_model.CpModel()
    MODELS[instance.problem](model, instance.to_dict())
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed
    # With one worker, only this level puts the circuit's cuts into the LP.
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = max(time_limit - (time.perf_counter() - start), 0.01)
    status = STATUSES.get(solver.solve(model), "unknown")
    if status not in ("optimal", "feasible"):
        return {"status": status}
    value, bound = round(solver.objective_value), round(solver.best_objective_bound)
    return {"status": status, "objective": value, "bound": bound}

"""A fleet on one-way streets for PyVRP alone, with its own settings.

It takes whole costs that are also the times, and at most one window for each job. The shortest
paths are not counted in its time.
"""

from collections import defaultdict

import numpy as np
import pyvrp
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

NO_LIMIT = 2**40


def solve(instance, method, time_limit, seed):
    problem = _problem(instance.to_dict())
    found = pyvrp.solve(problem, pyvrp.stop.MaxRuntime(time_limit), seed, collect_stats=False)
    if not found.is_feasible():
        return {"status": "unknown", "objective": None, "bound": None}
    value = found.cost()
    return {"status": "feasible", "objective": value, "bound": None, "seconds": found.runtime}


def _problem(data):
    kinds = data["vehicles"]
    streets = _Streets(data)
    places = [(("end", kind["start"]), ("start", kind["start"]), 0) for kind in kinds]
    own_places = []
    for job in data["jobs"]:
        more = streets.places_of(job)
        own_places.append(range(len(places), len(places) + len(more)))
        places += more
    legs = streets.legs(places)
    pairs = data.get("pairs", [])
    shipments = [_shipment(data["jobs"], own_places, *pair) for pair in pairs]
    shipped = {job for pair in pairs for job in pair[:2]}
    clients, groups = [], []
    for number, (job, own) in enumerate(zip(data["jobs"], own_places, strict=True)):
        if number in shipped:
            continue
        group = len(groups) if len(own) > 1 else None
        if group is not None:
            groups.append(pyvrp.ClientGroup(list(range(len(clients), len(clients) + len(own)))))
        clients += [_client(job, place, group) for place in own]
    types = [_vehicle_type(kind, depot, len(data["jobs"])) for depot, kind in enumerate(kinds)]
    depots = [pyvrp.Depot(depot) for depot in range(len(kinds))]
    locations = [pyvrp.Location(0, 0)] * len(places)
    parts = (locations, clients, depots, types, [legs], [legs], groups, shipments)
    return pyvrp.ProblemData(*parts)


def _times(job):
    ((earliest, latest),) = job.get("windows", [[0, NO_LIMIT]])
    return earliest, latest, job.get("service", 0)


def _client(job, place, group):
    earliest, latest, service = _times(job)
    loads = [job.get("delivery", 0)], [job.get("pickup", 0)]
    is_required = group is None and "prize" not in job
    rules = {"prize": job.get("prize", 0), "required": is_required, "group": group}
    return pyvrp.Client(place, *loads, service, earliest, latest, **rules)


def _shipment(jobs, own_places, first, second, load):
    (origin,), (destination,) = own_places[first], own_places[second]
    return pyvrp.Shipment(origin, destination, *_times(jobs[first]), *_times(jobs[second]), [load])


def _vehicle_type(kind, depot, most):
    count = kind.get("count", 1) or most
    shift = kind.get("shift", [0, NO_LIMIT])
    return pyvrp.VehicleType(count, [kind["capacity"]], depot, depot, kind.get("fee", 0), *shift)


class _Streets:
    """A vehicle's state is its node, or with turns the arc by which it came."""

    def __init__(self, data):
        self._arcs = arcs = data["edges"]
        self._has_turns = "turns" in data
        self._into = defaultdict(list)
        out_of = defaultdict(list)
        for arc, (tail, head, _) in enumerate(arcs):
            out_of[tail].append(arc)
            self._into[head].append(arc)
        self._steps = self._turns(data, out_of) if self._has_turns else list(arcs)
        for depot in {kind["start"] for kind in data["vehicles"]}:
            first = [(arc, arcs[arc][2]) for arc in out_of[depot]]
            ways_out = first if self._has_turns else [(depot, 0)]
            self._steps += [(("start", depot), state, cost) for state, cost in ways_out]
            self._steps += [(state, ("end", depot), 0) for state in self._states_at(depot)]

    def _turns(self, data, out_of):
        listed = {(arc, after): cost for arc, after, cost in data["turns"]}
        steps = []
        for arc, (tail, head, _) in enumerate(self._arcs):
            for after in out_of[head]:
                _, far_end, length = self._arcs[after]
                turn = listed.get((arc, after), data.get("u_turn_cost", 0) * (far_end == tail))
                steps += [] if turn is None else [(arc, after, turn + length)]
        return steps

    def _states_at(self, node):
        return self._into[node] if self._has_turns else [node]

    def places_of(self, job):
        """Return the state in which each place is entered and left, and the cost between them."""
        if "node" in job:
            return [(state, state, 0) for state in self._states_at(job["node"])]
        if self._has_turns:
            raise ValueError("this peer takes no streets to serve together with turns")
        return [self._arcs[arc] for arc in job["edges"]]

    def legs(self, places):
        number = defaultdict(lambda: len(number))
        least = {}
        for tail, head, cost in self._steps:
            ends = number[tail], number[head]
            least[ends] = min(cost, least.get(ends, cost))
        graph = csr_array(
            (list(least.values()), tuple(np.transpose(list(least)))), (len(number),) * 2
        )
        entries = [number[entry] for entry, _, _ in places]
        legs = np.array([dijkstra(graph, indices=number[out])[entries] for _, out, _ in places])
        legs += [crossing for *_, crossing in places]
        np.fill_diagonal(legs, 0)
        return np.minimum(legs, NO_LIMIT).astype(np.int64)

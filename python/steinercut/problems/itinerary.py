"""The stops of a result, in the order in which the result and every output list them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from ..result import Result, Route, json_label
from .costs import total
from .fleet import Fleet, halts
from .instance import Instance
from .network import network_of
from .source import Stop
from .stsp.rules import Rules
from .travel import step_measures, unread_tags
from .turn_rules import turns_of


@dataclass(eq=False)
class SkippedStreet(Stop):
    """A street to cover that was left out. It runs from `node`."""

    to_node: Hashable = None
    edge: int = 0


@dataclass(frozen=True)
class Visit:
    # None for a stop that was skipped.
    node: int | None
    stop: Stop
    # The node's label, the role, and whatever else applies, under the names that outputs use.
    facts: dict[str, Any]
    # The steps of its route that lead here from the stop before.
    steps: range = field(default=range(0))

    def record(self) -> dict[str, Any]:
        return self.facts | ({"columns": dict(self.stop.columns)} if self.stop.columns else {})


class Tally:
    """What the steps of a route cost. A turn is paid with the step that follows it."""

    def __init__(self, instance: Instance, route: Route) -> None:
        self._instance = instance
        self._route = route
        turns = turns_of(instance)
        self._turns = turns.costs_along(route.edges or []) if turns else []
        self._pays_turns = any(self._turns)
        self._measures = step_measures(instance, route)
        self._covering = None if route.covered_at is None else set(route.covered_at)

    @cached_property
    def _steps(self) -> list[float]:
        return _step_costs(self._instance, self._route)

    def cost(self, steps: Iterable[int]) -> float:
        lists = (self._steps, self._turns) if self._pays_turns else (self._steps,)
        return total([costs[step] for step in steps for costs in lists])

    def cost_of_edges(self, steps: range) -> float:
        return total(self._steps[steps.start : steps.stop])

    def travel(self, steps: range) -> dict[str, float]:
        """Return the "metres" and "seconds" that are known, to a tenth."""
        part = slice(steps.start, steps.stop)
        return {name: round(float(own[part].sum()), 1) for name, own in self._measures.items()}

    def parts(self, steps: range) -> dict[str, float]:
        """Return nothing if there is only one kind of cost."""
        covering = self._covering
        parts = {}
        if covering is not None:
            parts["covering"] = total([self._steps[step] for step in steps if step in covering])
        if covering is not None or self._pays_turns:
            through = (step for step in steps if step not in (covering or ()))
            parts["driving_through"] = total([self._steps[step] for step in through])
        if self._pays_turns:
            parts["turns"] = total([self._turns[step] for step in steps])
        return parts


def rules_of(instance: Instance) -> Rules | None:
    """Return None for a problem that has no street rules."""
    return getattr(instance, "_rules", None)


def choices_of(instance: Instance) -> set[int]:
    """Return the nodes that are in a group of stops."""
    rules = rules_of(instance)
    return {int(node) for choice in rules.choices for node in choice} if rules else set()


def with_source(instance: Instance, result: Result) -> Result:
    """Add what the instance's file or graph knows about a result."""
    source = instance._source
    routes = result.routes
    keys = source.edge_keys
    if keys is not None:
        routes = [
            replace(route, edge_keys=[key for edge in route.edges or [] if (key := keys[edge])])
            for route in routes
        ]
    described = source.shift or any(stop.name or stop.columns for stop in source.stops)
    described = described or isinstance(instance, Fleet)
    itinerary = Itinerary(instance, result)
    tallies = [(Tally(instance, route), range(len(route.nodes) - 1)) for route in routes]
    parts = [tally.parts(steps) for tally, steps in tallies]
    travels = [tally.travel(steps) for tally, steps in tallies]
    routes = [
        replace(route, metres=travel.get("metres"), seconds=travel.get("seconds"))
        for route, travel in zip(routes, travels, strict=True)
    ]
    penalties = {"turns": total([own.get("turns", 0) for own in parts])}
    penalties |= instance._penalties(result) | {"variables": result._own_cost}
    return replace(
        result,
        routes=routes,
        snaps=[_snap(instance, stop) for stop in itinerary.placed_stops()] or None,
        stops=[visit.record() for visit in itinerary.visits()]
        if described and (routes or result.unserved)
        else None,
        skipped=[visit.record() for visit in itinerary.skipped()] or None,
        unit=None if instance._maximises else source.unit,
        costs=parts[0] or None if rules_of(instance) and routes else None,
        metres=_sum_of("metres", travels),
        seconds=_sum_of("seconds", travels),
        penalties={name: cost for name, cost in penalties.items() if cost} or None,
        unread_tags=unread_tags(source, routes) or None,
        credit=source.credit,
    )


def _sum_of(name: str, travels: list[dict[str, float]]) -> float | None:
    is_known = travels and all(name in travel for travel in travels)
    return round(sum(travel[name] for travel in travels), 1) if is_known else None


class Itinerary:
    def __init__(self, instance: Instance, result: Result) -> None:
        self._instance = instance
        self._result = result
        self._source = instance._source
        self._customers: dict[Hashable, list[Stop]] = defaultdict(list)
        self._depots: dict[Hashable, Stop] = {}
        self._depot_nodes = set(instance._nodes.named(instance._roles()[1]))
        self._choices = set(instance._nodes.named(choices_of(instance)))
        for stop in self._source.stops:
            if stop.is_customer:
                self._customers[stop.node].append(stop)
            else:
                self._depots.setdefault(stop.node, stop)
        # A depot that was given by a stop's name is that stop.
        for node, depot in self._depots.items():
            namesakes = (
                s for s in self._customers.get(node, ()) if s.name and s.name == depot.name
            )
            self._depots[node] = next(namesakes, depot)

    def everything(self) -> list[Visit]:
        return [*self.visits(), *self.skipped()]

    def visits(self) -> list[Visit]:
        """Each route's start, services and end; the assigned customers; named ones passed over."""
        visits: list[Visit] = []
        for number, route in enumerate(self._result.routes, 1):
            visits += self._along(route, number)
        if isinstance(self._instance, Fleet):
            unserved = halts.unserved_in(self._instance, self._result)
            return visits + [self._visit(stop, "unserved", **facts) for stop, facts in unserved]
        for pair in self._result.assignments or ():
            customer, host = self._labels(pair)
            for stop in self._stops_at(customer):
                visits.append(self._visit(stop, "assigned", host=json_label(host)))
        listed = {visit.stop for visit in visits}
        for stop in self._source.stops:
            if stop.is_customer and stop not in listed and (stop.name or stop.columns):
                role = "depot" if stop.node in self._depot_nodes else self.idle_role(stop.node)
                visits.append(self._visit(stop, role))
        return visits

    def placed_stops(self) -> list[Stop]:
        """Return the stops that were given by position, with a depot that is one of them once."""
        named = {(stop.node, stop.name) for stop in self._depots.values() if stop.is_customer}
        return [
            stop
            for stop in self._source.stops
            if stop.position and (stop.is_customer or (stop.node, stop.name) not in named)
        ]

    def idle_role(self, node: Hashable) -> str:
        """A stop that a route passes over is an alternative if another of its group is served."""
        return "alternative" if self._result.routes and node in self._choices else "unserved"

    def skipped(self) -> list[Visit]:
        return [
            Visit(None, stop, self._facts(stop, "skipped") | self._whereabouts(stop))
            for stop in self._source.skipped
        ]

    def _whereabouts(self, stop: Stop) -> dict[str, Any]:
        if not isinstance(stop, SkippedStreet):
            return _position(stop)
        to_node = self._source.stand_ins.get(stop.to_node, stop.to_node)
        return {"to_node": json_label(to_node), "edge": stop.edge}

    def _along(self, route: Route, number: int) -> Iterator[Visit]:
        tally = Tally(self._instance, route)
        done = 0
        so_far = total([])
        order = -1
        for stop, role, position, times, more in self._halts(route):
            # A break has the number of the stop before it.
            order += role != "break"
            steps = range(done, position)
            leg = tally.cost(steps)
            so_far = total([so_far, leg])
            visit = self._visit(
                stop, role, route=number, order=order, **self._on_clock(times), **more
            )
            visit.facts.update(leg=leg, total=so_far)
            visit.facts.update({f"leg_{name}": cost for name, cost in tally.parts(steps).items()})
            done = max(done, position)
            for prefix, part in (("leg", steps), ("total", range(done))):
                travel = tally.travel(part).items()
                visit.facts.update({f"{prefix}_{name}": amount for name, amount in travel})
            yield replace(visit, steps=steps)

    def _halts(self, route: Route) -> Iterable[halts.Halt]:
        if not isinstance(self._instance, Fleet):
            return [(*halt, {}) for halt in self._halts_by_node(route)]
        start, end = map(self._depot_at, self._labels([route.nodes[0], route.nodes[-1]]))
        return halts.halts_of(self._instance, route, start, end)

    def _halts_by_node(self, route: Route) -> Iterator[tuple[Stop, str, int, dict[str, float]]]:
        """Yield each stop, its role, its position in the route's nodes, and its times."""
        nodes = self._labels(route.nodes)
        served = self._labels(route.served)
        timed = self._source.shift is not None
        start = self._depot_at(nodes[0])
        yield start, "start", 0, {"start": 0} if timed else {}
        first_position = {node: at for at, node in reversed(list(enumerate(nodes)))}
        positions = route.served_at or [first_position.get(node, 0) for node in served]
        for at, (node, position) in enumerate(zip(served, positions, strict=True)):
            service = route.times[at] if route.times else {}
            is_on_leaving = position == 0 and not service.get("end")
            takes_no_time = service.get("end") == service.get("arrival")
            is_on_return = position == len(nodes) - 1 and nodes[-1] == nodes[0] and takes_no_time
            # The depot's own row of a table is the start and the end, and no further stop.
            for stop in self._stops_at(node):
                if not (stop is start and (is_on_leaving or is_on_return)):
                    yield stop, "customer", position, service
        if len(nodes) > 1:
            times = {"arrival": self._time_back(route)} if timed else {}
            yield self._depot_at(nodes[-1]), "end", len(nodes) - 1, times

    def _time_back(self, route: Route) -> float:
        network = network_of(self._instance)
        if not (network and network.times and route.times and route.served_at and route.edges):
            return 0
        way_back = route.edges[route.served_at[-1] :]
        return total([route.times[-1]["end"], *(network.times[edge] for edge in way_back)])

    def _on_clock(self, times: dict[str, float]) -> dict[str, Any]:
        if (shift := self._source.shift) is None:
            return times
        return {
            name: shift.duration_text(time) if name == "wait" else shift.clock_text(time)
            for name, time in times.items()
        }

    def _labels(self, claimed: list[Hashable]) -> list[Hashable]:
        nodes = self._instance._nodes
        return nodes.named(nodes.claimed(claimed))

    def _stops_at(self, node: Hashable) -> list[Stop]:
        """A node that was listed twice, with nothing to tell the two apart, is one stop."""
        stops = self._customers.get(node) or [Stop(node)]
        return [stop for stop in stops if stop.name or stop.columns] or stops[:1]

    def _depot_at(self, node: Hashable) -> Stop:
        """A route without a depot starts at a customer, and is called after it."""
        is_depot = node in self._depot_nodes and network_of(self._instance)
        name = None if is_depot else self._stops_at(node)[0].name
        return self._depots.get(node) or Stop(node, False, name)

    def _visit(self, stop: Stop, role: str, **more: Any) -> Visit:
        (node,) = self._instance._nodes.claimed([stop.node])
        return Visit(node, stop, self._facts(stop, role, **more))

    def _facts(self, stop: Stop, role: str, **more: Any) -> dict[str, Any]:
        node = self._source.stand_ins.get(stop.node, stop.node)
        facts = {"node": json_label(node), "role": role, **more}
        known = {"name": stop.name, "moved_metres": stop.metres}
        return facts | {key: value for key, value in known.items() if value is not None}


def _step_costs(instance: Instance, route: Route) -> list[float]:
    if network := network_of(instance):
        return network.follow(route)[1]
    matrix = instance._matrix()
    nodes = instance._nodes.claimed(route.nodes)
    return [0 if u == v else matrix[u][v] or 0 for u, v in pairwise(nodes)]


def _position(stop: Stop) -> dict[str, Any]:
    return dict(zip(("longitude", "latitude"), stop.position or (), strict=False))


def _snap(instance: Instance, stop: Stop) -> dict[str, Any]:
    node = instance._source.stand_ins.get(stop.node, stop.node)
    snap = _position(stop) | {"node": node, "metres": stop.metres}
    return snap | ({"name": stop.name} if stop.name else {})

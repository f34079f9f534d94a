"""The check of a fleet's plan on the numbers as given. It shares no logic with the engines."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ...base.errors import shown
from ...result import Result, Route
from ..costs import exact_total, total
from ..instance import need
from . import records
from .timeline import Timeline

if TYPE_CHECKING:
    from .instance import Fleet


class Judge:
    """Each method raises CheckError for what breaks a rule."""

    def __init__(self, fleet: "Fleet") -> None:
        self._fleet = fleet
        self._jobs = fleet._jobs
        self._kinds = fleet._kinds

    def value_of(self, result: Result) -> float:
        amounts = [cost for route in result.routes for cost in self.follow(route)[0]]
        for kind, used in Counter(route.vehicle or 0 for route in result.routes).items():
            most = self._kinds[kind].count
            need(
                most is None or used <= most,
                f"{used} of vehicle {kind} are used, and there are {most}",
            )
            amounts += [self._kinds[kind].fee] * used
        unserved = result.unserved or []
        need(
            isinstance(unserved, list) and all(map(self.is_job, unserved)),
            "unserved lists no jobs",
        )
        served = [
            visit["job"]
            for route in result.routes
            for visit in route.visits or []
            if "job" in visit
        ]
        counts = Counter([*served, *unserved])
        wrong = [job for job in range(len(self._jobs)) if counts[job] != 1]
        need(
            not wrong,
            f"{self._fleet._job_names(wrong)} must be served once, or else listed as unserved",
        )
        missed = [job for job in unserved if self._jobs[job].prize is None]
        need(
            self._fleet._serves_what_fits or not missed,
            f"{self._fleet._job_names(missed)} must be served",
        )
        return total([*amounts, *(self._jobs[job].prize or 0 for job in unserved)])

    def is_job(self, job: Any) -> bool:
        return type(job) is int and 0 <= job < len(self._jobs)

    def follow(self, route: Route) -> tuple[list[float], list[dict[str, float]], list[list[float]]]:
        """Check one route. Returns what it pays for travel, its times, and its loads."""
        is_known = type(route.vehicle) is int and 0 <= route.vehicle < len(self._kinds)
        need(
            is_known,
            f"a route's vehicle is {shown(route.vehicle)}, which is no position in vehicles",
        )
        kind = self._kinds[route.vehicle or 0]
        nodes, costs, times = self.steps(route)
        need(nodes[0] == kind.start, "a route does not begin at its vehicle's start")
        need(kind.end in (None, nodes[-1]), "a route does not end at its vehicle's end")
        order = self._order(route, nodes, has_free_end=kind.end is None)
        for job in order:
            has_skills = set(self._jobs[job].skills) <= set(kind.skills)
            need(has_skills, f"the vehicle lacks a skill for {self._fleet._job_names([job])}")
        if (budgets := self._fleet._scales.budgets) and kind.max_cost is not None:
            need(
                budgets.within(exact_total(costs), kind.max_cost), "a route costs more than it may"
            )
        timeline = Timeline(
            kind,
            self._jobs,
            self._pairs_of,
            self._fleet._scales,
            lambda j: self._fleet._job_names([j]),
        )
        return costs, list(timeline.times(route.visits or [], times)), timeline.loads(order)

    def steps(self, route: Route) -> tuple[list[int], list[float], list[float]]:
        """Return a route's nodes, and the cost and time of each step, with the turn into it."""
        if self._fleet._tables:
            nodes = self._fleet._nodes.claimed(route.nodes)
            steps = [
                [0 if u == v else table[u][v] for u, v in pairwise(nodes)]
                for table in self._fleet._tables.values()
            ]
            need(all(None not in own for own in steps), "a step has no connection")
            amounts = [[amount or 0 for amount in own] for own in steps]
            return nodes, amounts[0], amounts[-1]
        network = self._fleet._network
        nodes, costs = network.follow(route)
        edges = route.edges or []
        turns = self._fleet._turns.costs_along(edges)
        costs = [
            total([cost, turn]) if turn else cost for cost, turn in zip(costs, turns, strict=True)
        ]
        return nodes, costs, [network.times[edge] for edge in edges] if network.times else costs

    def _order(self, route: Route, nodes: list[int], has_free_end: bool) -> list[int]:
        """Check where the visits lie on a route, and return its jobs."""
        visits = route.visits or []
        for visit in visits:
            is_visit = isinstance(visit, Mapping) and ("job" in visit) != ("break" in visit)
            is_placed = is_visit and type(visit.get("at")) is int and 0 <= visit["at"] < len(nodes)
            need(
                is_placed and self.is_job(visit.get("job", 0)),
                f"{shown(visit)} is no visit of its route",
            )
        at_jobs = [(visit["job"], visit["at"]) for visit in visits if "job" in visit]
        need(at_jobs, "a route serves no job")
        for job, at in at_jobs:
            own = self._jobs[job]
            is_there = nodes[at] in own.nodes or any(
                e in own.edges for e in (route.edges or [])[at : at + 1]
            )
            need(is_there, f"{self._fleet._job_names([job])} is served in the wrong place")
        stands = {
            0,
            *(at + step for job, at in at_jobs for step in (0, bool(self._jobs[job].edges))),
        }
        free_from = 0
        for visit in visits:
            need(visit["at"] >= free_from, "the visits are out of order")
            need(visit["at"] in stands, "a break is neither at the start nor at a job")
            free_from = visit["at"] + ("job" in visit and bool(self._jobs[visit["job"]].edges))
        need(not has_free_end or free_from == len(nodes) - 1, "a free end lies past the last job")
        is_straight = not self._fleet._tables or stands >= set(range(len(nodes) - 1))
        need(is_straight, "on a matrix, a route goes straight from job to job")
        return [job for job, _ in at_jobs]

    @cached_property
    def _pairs_of(self) -> dict[int, list[records.Pair]]:
        pairs = defaultdict(list)
        for pair in self._fleet._pairs:
            pairs[pair.first].append(pair)
            pairs[pair.second].append(pair)
        return dict(pairs)

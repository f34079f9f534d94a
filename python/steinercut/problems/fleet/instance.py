"""The fleet's instance, its translation into a routing, and the result for a plan."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ... import _core
from ...base.arrays import Ints, Reals
from ...base.errors import InputError, named, shown
from ...base.run import Run
from ...engines.obstacles.fleet import WORDS, Cause, Prospects
from ...engines.routes.fleet.orders import plan_for
from ...network.streets import Streets
from ...network.turns import expand
from ...result import Result, Route
from ...routing import Matrix, Names, Routing
from ...routing.plan import Plan, Trip
from .. import routed, turn_rules
from ..costs import Scaled, total
from ..fields import Fields
from ..instance import Answer, Instance, need
from ..network import network_of
from ..nodes import matrix_nodes
from . import records
from .judge import Judge
from .scales import Scales, distinct_values, on_scale

# The legs between so many jobs take about 2 GB.
MOST_JOBS = 6000
_JOBS_NAMED = 8
_ADVICE = "With --serve-what-fits (serve_what_fits=True), what can be served gets a plan"


class Fleet(routed.RoutedInstance):
    """On a matrix it has no network and no turns."""

    problem = "fleet"
    methods = ("auto", "two-index")
    _keys = (*routed.KEYS, "costs", "times", "jobs", "pairs", "vehicles", "serve_what_fits")

    def __init__(self, fields: Fields) -> None:
        if (count := len(fields.items("jobs"))) > MOST_JOBS:
            raise InputError(f"a fleet takes at most {MOST_JOBS:,} jobs, not {count:,}", ("jobs",))
        self._tables: dict[str, list[list[float | None]]] = {}
        if "costs" in fields:
            self._read_matrices(fields)
        elif "times" in fields:
            raise InputError(
                "'times' go with a matrix; an edge has its time after its cost", ("times",)
            )
        else:
            first = next(iter(fields.items("edges")), ())
            super().__init__(
                fields, timed=isinstance(first, Sequence | np.ndarray) and len(first) > 3
            )
        self._jobs = records.jobs_in(fields, self._nodes, network_of(self))
        self._pairs = records.pairs_in(fields, len(self._jobs))
        self._kinds = records.kinds_in(fields, self._nodes)
        self._serves_what_fits = fields.flag("serve_what_fits")
        for at, job in enumerate(self._jobs):
            if job.priority and (job.prize is not None or not self._serves_what_fits):
                cause = "a priority needs 'serve_what_fits', and a job without a prize"
                raise InputError(cause, ("jobs", at, "priority"))

    def _read_matrices(self, fields: Fields) -> None:
        for key in ("edges", "directed", *turn_rules.KEYS):
            if key in fields:
                raise InputError(
                    f"{key!r} is for a network, and 'costs' makes this a matrix", (key,)
                )
        self._tables = {
            key: fields.matrix_with_gaps(key) for key in ("costs", "times") if key in fields
        }
        size = len(self._tables["costs"])
        Instance.__init__(self, fields, matrix_nodes(fields, size))
        if len(self._tables.get("times", range(size))) != size:
            raise InputError(f"the times must have {size} rows, as the costs do", ("times",))

    def _fields(self) -> dict[str, Any]:
        if self._tables:
            ground = {key: list(map(list, table)) for key, table in self._tables.items()}
            ground["nodes"] = list(self._nodes.labels)  # type: ignore[arg-type]
        else:
            ground = self._network.fields() | self._turns.fields()
        return ground | {
            "jobs": [records.written_job(job, self._nodes) for job in self._jobs],
            "pairs": list(map(records.written_pair, self._pairs)) or None,
            "vehicles": [records.written_kind(kind, self._nodes) for kind in self._kinds],
            "serve_what_fits": self._serves_what_fits or None,
        }

    def _roles(self) -> tuple[Ints, Ints]:
        stops = [node for job in self._jobs for node in job.nodes]
        ends = [node for kind in self._kinds for node in (kind.start, kind.end) if node is not None]
        return np.unique(stops).astype(int), np.unique(ends).astype(int)

    def _matrix(self) -> Sequence[Sequence[float | None]]:
        return self._tables.get("costs", [])

    def _penalties(self, result: Result) -> dict[str, float]:
        fees = total(self._kinds[route.vehicle or 0].fee for route in result.routes)
        prizes = total(self._jobs[job].prize or 0 for job in result.unserved or ())
        return {"vehicles": fees, "unserved jobs": prizes}

    def _job_names(self, jobs: Sequence[int] | Ints) -> str:
        names = (self._jobs[job].name for job in jobs)
        texts = [
            f"{job} ({shown(name)})" if name else job for job, name in zip(jobs, names, strict=True)
        ]
        return named("job", texts, _JOBS_NAMED)

    @property
    def _has_clock(self) -> bool:
        shifts = (kind.breaks or kind.shift != (0, None) for kind in self._kinds)
        return any(shifts) or any(job.windows for job in self._jobs)

    @cached_property
    def _arrays(self) -> list[Reals]:
        """The costs and then any times of a matrix, with NaN where there is no step."""
        arrays = [np.array(table, dtype=float) for table in self._tables.values()]
        for array in arrays:
            np.fill_diagonal(array, 0)
        arrays[0][np.isnan(arrays[-1])] = np.nan
        return arrays

    @cached_property
    def _step_amounts(self) -> tuple[list[float], list[float]]:
        """The costs and the times to scale. Without times, time is cost, turns included."""
        if self._tables:
            values = list(map(distinct_values, self._arrays))
            return values[0], values[-1]
        costs = self._turns.all_costs()
        # A leg may turn round once for each edge.
        return costs, self._network.times or [*costs, *[self._turns.u_turn_cost] * len(costs)]

    @cached_property
    def _scales(self) -> Scales:
        costs, times = self._step_amounts
        return Scales(
            self._jobs, self._pairs, self._kinds, costs, times if self._has_clock else None
        )

    def _routing(self) -> tuple[Routing, Scaled]:
        scales = self._scales
        routing = self._on_matrix() if self._tables else self._on_network()
        return replace(routing, names=replace(routing.names, jobs=self._job_names)), scales.costs

    def _on_network(self) -> Routing:
        scales = self._scales
        count = len(self._network.costs)
        times = scales.clock.times if scales.clock else None
        routing = self._on_streets(
            scales.step_costs,
            scales.jobs(self._serves_what_fits),
            *scales.vehicles(),
            times=None if times is None else times[:count],
            is_fleet=True,
        )
        if times is None or self._network.times or not routing.without_turns:
            return routing
        in_time = replace(routing.without_turns.streets, cost=times[:count])
        with_turns = expand(in_time, self._turns.scaled(times[: len(scales.step_costs)]))
        return replace(routing, streets=replace(routing.streets, time=with_turns.cost))

    def _on_matrix(self) -> Routing:
        scales = self._scales
        costs, times = self._step_amounts
        cost = on_scale(self._arrays[0], costs, scales.step_costs)
        time = on_scale(self._arrays[-1], times, scales.clock.times) if scales.clock else None
        streets = Streets.of(_core.Graph(len(cost), [], []), np.zeros(0), directed=True)
        names = Names(self._nodes.described, str, list, "{} {}".format, float)
        jobs = scales.jobs(self._serves_what_fits)
        matrix = Matrix(cost, time)
        return Routing(streets, jobs, tuple(scales.vehicles()), names, is_fleet=True, matrix=matrix)

    def _solve(self, method: str, run: Run) -> Answer:
        answer = super()._solve(method, run)
        if answer.result is None and not (self._serves_what_fits or run.interrupted):
            in_time = " within the time limit" if run.expired() else ""
            cause = answer.message or f"no plan with all jobs was found{in_time}"
            return replace(answer, message=f"{cause}. {_ADVICE}")
        if not self._serves_what_fits or answer.proven or answer.result is None:
            return answer
        # A plan that costs nothing meets any bound, and yet a better one may serve more.
        is_free = self._evaluate(answer.result) == 0
        return replace(answer, bound=-math.inf if is_free else max(answer.bound, 0))

    def _first_bound(self) -> float:
        return -math.inf if self._serves_what_fits else 0

    def _result(self, plan: Plan) -> Result:
        routes = list(map(self._route, plan))
        served = {job for trip in plan for job in trip.jobs.tolist()}
        unserved = [job for job in range(len(self._jobs)) if job not in served]
        return Result("feasible", routes=routes, unserved=unserved, reasons=self._reasons(unserved))

    def _result_for(self, orders: list[tuple[int | None, list[int]]]) -> Result:
        """Return the plan that does these jobs in these orders. Raises CheckError."""
        for kind, jobs in orders:
            need(
                kind is None or kind in range(len(self._kinds)),
                f"there is no vehicle {shown(kind)}",
            )
            need(all(map(self._judge.is_job, jobs)), "a route has a job that the instance lacks")
            need(len(set(jobs)) == len(jobs), "a route serves a job twice")
        orders = [order for order in orders if order[1]]
        need(self._kinds or not orders, "there is no vehicle")
        result = self._result(plan_for(self._routing()[0], orders) if orders else [])
        return replace(result, objective=self._evaluate(result))

    def _reasons(self, unserved: list[int]) -> list[str] | None:
        if not unserved:
            return None
        routing, _ = self._routing()
        prospects = Prospects(routing.on_arcs() if len(routing.jobs.edges.items) else routing)
        causes = map(Cause, prospects.causes[unserved].tolist())
        usual = (
            "no room is left" if self._jobs[j].prize is None else "not worth its prize"
            for j in unserved
        )
        return list(map(WORDS.get, causes, usual))

    def _route(self, trip: Trip) -> Route:
        positions = trip.served_at or []
        visits = [
            {"job": job, "at": at} for job, at in zip(trip.jobs.tolist(), positions, strict=True)
        ]
        for number, (jobs_before, at) in enumerate(trip.breaks):
            visits.insert(jobs_before + number, {"break": number, "at": at})
        edges = None if self._tables else trip.edges.tolist()
        return self._described(
            Route(self._nodes.named(trip.nodes), edges, [], vehicle=trip.vehicle, visits=visits)
        )

    def _described(self, route: Route) -> Route:
        """Add what follows from a route's visits: its times and loads, and the usual lists."""
        _, times, loads = self._judge.follow(route)
        visits: list[dict[str, Any]] = [
            dict(visit) | own for visit, own in zip(route.visits or [], times, strict=False)
        ]
        at_jobs = [visit for visit in visits if "job" in visit]
        for visit, load in zip(at_jobs, loads[1:], strict=True):
            visit.update({"load": load} if load else {})
        covering = [visit["at"] for visit in at_jobs if self._jobs[visit["job"]].edges]
        return replace(
            route,
            served=[route.nodes[visit["at"]] for visit in at_jobs],
            visits=visits,
            covered_at=covering if any(job.edges for job in self._jobs) else None,
            load=loads[0] or None,
            ends_at=times[-1]["arrival"],
        )

    def _evaluate(self, result: Result) -> float:
        return self._judge.value_of(result)

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self)

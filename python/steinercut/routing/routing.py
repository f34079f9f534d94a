"""Jobs and vehicles on streets."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._core import DepotRule
from ..base.arrays import Flags, Ints, Reals, flags
from ..base.lists import Lists
from ..network.streets import Streets
from ..network.turns import Turns, expand


class NoPlan(Exception):
    """It is proven that a routing has no solution. The argument says why, in the user's terms."""


class Feature(Enum):
    """What a routing has beyond one closed tour on two-way streets, as a message names it."""

    FREE_END = "a free end"
    END = "an end that is not the start"
    STREETS = "streets to cover"
    CHOICES = "a choice of stops"
    DEPOTS = "several depots"
    PRIZES = "prizes"
    WINDOWS = "time windows"
    FLEET = "a fleet"
    TURNS = "turns"
    ONE_WAY = "one-way streets"


@dataclass(frozen=True)
class Windows:
    """Each job's service begins from `earliest` to `latest`, and takes `service`."""

    earliest: Reals
    latest: Reals
    service: Reals
    # In a fleet a job has any number of windows, and these are the positions of its own, in order.
    of_jobs: Lists | None = None


@dataclass(frozen=True)
class Pairs:
    """One vehicle does both jobs in this order, with the load aboard between them; or none does."""

    first: Ints
    second: Ints
    load: Reals


@dataclass(frozen=True)
class Matrix:
    """The steps of routes that go straight from each node to the next. Infinity is no step."""

    cost: Reals
    time: Reals | None


@dataclass(frozen=True)
class Jobs:
    """All jobs, with an entry for each job in every field.

    A job is done at any one of its places. These are either nodes to visit or edges to cross.
    """

    nodes: Lists
    edges: Lists
    # With prizes, a job may be left undone.
    prize: Reals | None = None
    load: Reals | None = None
    windows: Windows | None = None
    # The rest is for fleets, in which an infinite prize marks a job that must be done. Loads have a
    # column for each measure: what is brought from the start, and what is taken to the end.
    delivery: Reals | None = None
    pickup: Reals | None = None
    skills: Sequence[frozenset[Hashable]] = ()
    pairs: Pairs | None = None
    # Above zero, a job may be left undone, but as much of this as can be is done, at any cost.
    rank: Reals | None = None

    @staticmethod
    def at(nodes: ArrayLike) -> "Jobs":
        """Return a job at each node."""
        places = Lists.singles(nodes)
        return Jobs(places, Lists.empty(len(places)))

    def __len__(self) -> int:
        return len(self.nodes)


@dataclass(frozen=True)
class Vehicle:
    """It drives from the junction `start` to the junction `end`. None is anywhere."""

    start: int | None
    end: int | None
    # With neither a start nor an end, whether it must still end where it has started.
    returns: bool = False
    # What it costs to use the vehicle at all, and by what its streets' costs are multiplied.
    fee: float = 0
    travel_weight: float = 1
    # The limits on its streets' costs, on its jobs' loads, and on the time of its return.
    budget: float = math.inf
    capacity: float = math.inf
    horizon: float = math.inf
    # The rest is for fleets, in which this is a kind of vehicle, and so many of it may be used.
    count: int = 1
    capacities: tuple[float, ...] = ()
    leaves: float = 0
    # Each begins from its earliest to its latest time, and has a duration.
    breaks: tuple[tuple[float, float, float], ...] = ()
    skills: frozenset[Hashable] = frozenset()


@dataclass(frozen=True)
class Names:
    """How a message calls the parts of the given network, of which engines know only numbers."""

    nodes: Callable[[str, Sequence[int] | Ints], str]
    streets: Callable[[Sequence[int] | Ints], str]
    # The turns that are forbidden, as pairs of edges, and the name of one.
    forbidden: Callable[[], list[tuple[int, int]]]
    turn: Callable[[int, int], str]
    time: Callable[[float], float]
    jobs: Callable[[Sequence[int] | Ints], str] = str


@dataclass(frozen=True)
class Routing:
    """Minimise the vehicles' fees and travel costs, less the prizes of the jobs that they do."""

    streets: Streets
    jobs: Jobs
    vehicles: tuple[Vehicle, ...]
    names: Names
    # Where each vehicle has a depot of its own: which of the others its route may pass.
    depot_rule: DepotRule | None = None
    most_used: int = 1
    # Whether each vehicle must leave its depot, even without a job.
    all_used: bool = False
    # If the streets are an expansion of turns, the same routing on the streets as they were.
    without_turns: "Routing | None" = None
    # Whether the vehicles are a fleet, which pays the prizes of the jobs that it leaves undone.
    is_fleet: bool = False
    # A fleet may have this in place of the streets' edges.
    matrix: Matrix | None = None

    @cached_property
    def features(self) -> frozenset[Feature]:
        if self.is_fleet:
            return frozenset({Feature.FLEET})
        jobs = self.jobs
        vehicle = self.vehicle
        has = {
            Feature.FREE_END: vehicle.end is None and not vehicle.returns,
            Feature.END: vehicle.end not in (None, vehicle.start),
            Feature.STREETS: len(jobs.edges.items) > 0,
            Feature.CHOICES: ((self.without_turns or self).jobs.nodes.sizes > 1).any(),
            Feature.DEPOTS: self.depot_rule is not None,
            Feature.PRIZES: jobs.prize is not None,
            Feature.WINDOWS: jobs.windows is not None,
            Feature.TURNS: self.without_turns is not None,
            Feature.ONE_WAY: self.streets.directed,
        }
        return frozenset(feature for feature, is_there in has.items() if is_there)

    @property
    def vehicle(self) -> Vehicle:
        """The vehicle, for engines that take only one."""
        return self.vehicles[0]

    @property
    def depot(self) -> int:
        assert self.vehicle.start is not None
        return self.vehicle.start

    @cached_property
    def depots(self) -> Ints:
        return np.array([vehicle.start for vehicle in self.vehicles], dtype=int)

    @cached_property
    def fees(self) -> Reals:
        return np.array([vehicle.fee for vehicle in self.vehicles], dtype=float)

    @property
    def barring(self) -> Ints:
        """The depots that no other depot's route may pass, whether they are used or not."""
        return self.depots if self.depot_rule == DepotRule.own_routes else self.depots[:0]

    @cached_property
    def stops(self) -> Ints:
        """The junction of each job, for engines that take neither streets nor choices."""
        return self.jobs.nodes.firsts

    @cached_property
    def is_depot(self) -> Flags:
        return flags(self.streets.size, self.depots)

    @cached_property
    def is_stop(self) -> Flags:
        return flags(self.streets.size, self.stops)

    @cached_property
    def on_round_trip(self) -> Flags:
        """The nodes that can be reached from some depot, and left for some depot."""
        return np.asarray(np.isfinite(np.add(*self.streets.there_and_back(self.depots))))

    def between(self, start: int | None, end: int | None) -> "Routing":
        """Return the routing in which the only vehicle has these ends."""
        return replace(self, vehicles=(replace(self.vehicle, start=start, end=end, returns=False),))

    def with_turns(self, turns: Turns) -> "Routing":
        """The streets are still the given ones, and directed. Each job gets all its new places."""
        streets = expand(self.streets, turns)
        nodes = self.jobs.nodes.copies_in(streets.node_of)
        edges = self.jobs.edges.copies_in(streets.edge_of)
        jobs = replace(self.jobs, nodes=nodes, edges=edges)
        return replace(self, streets=streets, jobs=jobs, without_turns=self)

    def on_arcs(self) -> "Routing":
        """Return the routing in which each two-way edge is two arcs, of which either covers it."""
        streets = self.streets
        if streets.directed:
            return self
        arcs = streets.with_edges(streets.heads, streets.tails, streets.cost, streets.back_edge_of)
        edges = self.jobs.edges.copies_in(np.tile(np.arange(len(streets.cost)), 2))
        jobs = replace(self.jobs, edges=edges)
        time = None if streets.time is None else np.tile(streets.time, 2)
        return replace(self, streets=replace(arcs, directed=True, time=time), jobs=jobs)

"""Where the nodes and edges of a network lie, in its own coordinates or on the earth."""

import math
import warnings
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...base.arrays import Ints, Reals, flags
from ...base.errors import InputError
from ...problems.instance import Instance
from ...problems.itinerary import Visit
from ...problems.network import LabelledNetwork, network_of
from ...problems.nodes import Nodes
from ...problems.source import Point, Source
from ...result import Route
from .projections import (
    DEGREES,
    HOW_TO_NAME,
    PLANE,
    are_degrees,
    lines_to_degrees,
    look_like_degrees,
    to_degrees,
)

_EDGES_SAMPLED = 1000
# A typical street is far shorter than this in degrees, and longer in metres.
_LONG_STEP = 0.5
# Costs within this factor of the distances between coordinates are in the same unit.
_SAME_UNIT = 2


@dataclass(frozen=True)
class Ground:
    nodes: Nodes
    # A row of x and y for each node; NaN where there is none.
    points: Reals
    shapes: dict[int, list[Point]]
    crs: str
    # Whether nothing but their range says that the points are degrees.
    doubtful: bool = False
    # Whether western longitudes are counted from 180 to 360.
    counts_past_180: bool = False

    @staticmethod
    def of(instance: Instance) -> "Ground":
        return Ground.under(
            instance._nodes, instance._coordinates, instance._source, network_of(instance)
        )

    @staticmethod
    def under(
        nodes: Nodes, coordinates: Reals, source: Source, network: LabelledNetwork | None
    ) -> "Ground":
        points = coordinates
        if source.places or not len(points):
            nowhere = (math.nan, math.nan)
            points = np.array([source.places.get(v, nowhere) for v in nodes.labels], dtype=float)
        points = points.reshape(-1, 2)
        if source.crs:
            return Ground(nodes, points, source.shapes, source.crs)
        placed = points[~np.isnan(points[:, 0])]
        likely = look_like_degrees(placed)
        is_plan = bool(network and _is_plan(network, points))
        if not are_degrees(placed) or (is_plan and not likely):
            return Ground(nodes, points, source.shapes, PLANE)
        return Ground(nodes, points, source.shapes, DEGREES, doubtful=is_plan or not likely)

    @property
    def is_complete(self) -> bool:
        return not np.isnan(self.points).any()

    def on_earth(self, needed_by: str) -> "Ground":
        """Return the same in longitude and latitude."""
        placed = ~np.isnan(self.points[:, 0])
        if not placed.any():
            raise InputError(f"{needed_by} needs coordinates, and there are none for the nodes")
        degrees = self.points if self.crs == PLANE else to_degrees(self.crs, self.points)
        if self.crs == PLANE or np.isnan(degrees[placed]).any():
            cause = f"{needed_by} needs longitudes and latitudes, and these coordinates are not"
            raise InputError(f"{cause}; {HOW_TO_NAME}")
        if self.doubtful:
            doubt = "the coordinates name no system, and are taken as longitude and latitude"
            warnings.warn(f"{doubt}; --crs {DEGREES} confirms that", stacklevel=1)
        if self.crs == DEGREES:
            return replace(self, doubtful=False)
        return Ground(self.nodes, degrees, lines_to_degrees(self.crs, self.shapes), DEGREES)

    def for_map_file(self) -> "Ground":
        ground = self.on_earth("a map file")
        if not ground.is_complete:
            which = self.nodes.described("node", np.flatnonzero(np.isnan(self.points[:, 0]))[:5])
            raise InputError(f"a map file needs coordinates, and there are none for {which}")
        return ground

    def point(self, node: int) -> Point:
        x, y = self.points[node].tolist()
        return x, y

    def place_of(self, visit: Visit) -> Point | None:
        """A stop that was skipped is shown where it was given, if that is known."""
        if visit.node is not None:
            return self.point(visit.node)
        if visit.stop.position or visit.stop.node not in self.nodes:
            position = visit.stop.position if self.crs == DEGREES else None
            if position and self.counts_past_180:
                return position[0] % 360, position[1]
            return position
        return self.point(self.nodes.claimed([visit.stop.node])[0])

    def step_line(self, u: int, v: int, edge: int) -> list[Point]:
        """Return the way from u to v, along the street's shape if it has one."""
        start = self.point(u)
        shape = self.shapes.get(edge)
        if not shape:
            return [start, self.point(v)]
        return shape[::-1] if math.dist(shape[-1], start) < math.dist(shape[0], start) else shape

    def pieces(
        self, network: LabelledNetwork, edges: Ints | None = None
    ) -> tuple[Reals, Reals, Ints]:
        """Return the start and end of each straight piece, and its edge's position in `edges`."""
        edges = np.arange(len(network.tails)) if edges is None else edges
        tails = network.tails[edges]
        heads = network.heads[edges]
        placed = ~np.isnan(self.points[tails, 0] + self.points[heads, 0])
        shaped = flags(len(network.tails), list(self.shapes))[edges]
        straight = np.flatnonzero(placed & ~shaped)
        bent = np.flatnonzero(placed & shaped)
        lines = [np.array(self.shapes[edge], dtype=float) for edge in edges[bent].tolist()]
        starts = np.concatenate([self.points[tails[straight]], *(line[:-1] for line in lines)])
        ends = np.concatenate([self.points[heads[straight]], *(line[1:] for line in lines)])
        piece_counts = np.array([len(line) - 1 for line in lines], dtype=int)
        return starts, ends, np.append(straight, np.repeat(bent, piece_counts))

    def step_lines(self, route: Route) -> list[list[Point]]:
        steps = pairwise(self.nodes.claimed(route.nodes))
        edges = route.edges or [-1] * (len(route.nodes) - 1)
        return [self.step_line(u, v, edge) for (u, v), edge in zip(steps, edges, strict=True)]

    def route_line(self, route: Route) -> list[Point]:
        start = self.point(self.nodes.claimed(route.nodes[:1])[0])
        return [start, *(point for line in self.step_lines(route) for point in line[1:])]


def _is_plan(network: LabelledNetwork, points: Reals) -> bool:
    """Whether the costs measure the coordinates themselves, as in a hall drawn in metres."""
    tails = network.tails[:_EDGES_SAMPLED]
    heads = network.heads[:_EDGES_SAMPLED]
    steps = np.hypot(*(points[tails] - points[heads]).T)
    costs = np.array(network.costs[:_EDGES_SAMPLED], dtype=float)[steps > 0]
    steps = steps[steps > 0]
    if not len(steps) or np.median(steps) < _LONG_STEP:
        return False
    return bool(1 / _SAME_UNIT <= np.median(costs / steps) <= _SAME_UNIT)

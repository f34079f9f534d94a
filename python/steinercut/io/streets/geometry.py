"""Where an instance's nodes and a route's steps lie."""

import math
from itertools import pairwise

import numpy as np

from ..._errors import InputError, named
from ..._result import Route
from ...problems.instance import Instance
from ...problems.source import Point
from .projections import are_degrees


def points_on_earth(instance: Instance) -> dict[int, Point]:
    points = instance._points()
    if missing := [node for node in range(len(instance._nodes)) if node not in points]:
        which = named("node", instance._nodes.named(missing), most=5) if points else "the nodes"
        raise InputError(f"a map file needs coordinates, and there are none for {which}")
    if instance._source.geographic is False or not are_degrees(
        *np.transpose(list(points.values()))
    ):
        raise InputError("a map file needs longitudes and latitudes, and these coordinates are not")
    return points


def step_line(
    instance: Instance, points: dict[int, Point], u: int, v: int, edge: int
) -> list[Point]:
    """Return the way from u to v, along the street's shape if it has one."""
    shape = instance._source.shapes.get(edge)
    if not shape:
        return [points[u], points[v]]
    return (
        shape[::-1] if math.dist(shape[-1], points[u]) < math.dist(shape[0], points[u]) else shape
    )


def step_lines(instance: Instance, points: dict[int, Point], route: Route) -> list[list[Point]]:
    steps = pairwise(instance._nodes.claimed(route.nodes))
    edges = route.edges or [-1] * (len(route.nodes) - 1)
    return [
        step_line(instance, points, u, v, edge) for (u, v), edge in zip(steps, edges, strict=True)
    ]


def route_line(instance: Instance, points: dict[int, Point], route: Route) -> list[Point]:
    start = points[instance._nodes.claimed(route.nodes[:1])[0]]
    return [start, *(point for line in step_lines(instance, points, route) for point in line[1:])]

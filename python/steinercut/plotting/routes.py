"""A map of an instance and its routes."""

import math
from collections import Counter
from typing import Any

import numpy as np

from .._extras import import_extra
from .._result import Result, number_text
from ..io.streets.geometry import step_line, step_lines
from ..problems.instance import Instance
from ..problems.source import Point
from .figures import axes_or_new
from .layout import layout

SIZE = (8, 8)
COLOURS = (
    "#1f77b4",
    "#d62728",
    "#2ca02c",
    "#9467bd",
    "#ff7f0e",
    "#17becf",
    "#e377c2",
    "#8c564b",
    "#bcbd22",
)
# With more edges per node than this, the network would hide the routes.
MOST_EDGES_PER_NODE = 6
# The distance between repeated crossings of an edge, as a share of the map.
LANE = 0.0045
# From this many customers on, full-size markers would hide the routes.
MANY_CUSTOMERS = 100
# Keeps a step of no length from dividing by zero.
_SHORTEST_STEP = 1e-300


def plot(instance: Instance, result: Result | None = None, ax: Any = None) -> Any:
    """Draw the network, its stops and a result's routes.

    Crossings of the same street lie side by side.

    Args:
        instance: What to draw. Without coordinates, it is laid out from its distances.
        result: A result of that instance, if its routes are wanted.
        ax: The matplotlib axes to draw on; by default, those of a new figure.

    Returns:
        The axes.

    Raises:
        ImportError: matplotlib is not installed.
    """
    ax = axes_or_new(ax, SIZE)
    points = layout(instance)
    places = np.array([points[node] for node in range(len(points))])
    stretch = 1 / math.cos(math.radians(places[:, 1].mean())) if instance._source.geographic else 1
    network = getattr(instance, "_network", None)
    if network and len(network.costs) <= MOST_EDGES_PER_NODE * len(points):
        ends = enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
        streets = [step_line(instance, points, u, v, edge) for edge, (u, v) in ends]
        _draw(ax, streets, color="0.82", linewidth=0.8, zorder=1)
    served = (
        _draw_result(ax, instance, result, points, LANE * np.ptp(places, axis=0).max(), stretch)
        if result
        else None
    )

    customers, depots = instance._roles()
    size = 26 if len(customers) < MANY_CUSTOMERS else 11
    idle = np.array(
        [] if served is None else np.setdiff1d(np.append(customers, depots), served), dtype=int
    )
    for nodes, name, style in (
        (np.setdiff1d(customers, depots), "customer", {"s": size, "color": "0.15"}),
        (depots, "depot", {"s": 90, "marker": "s", "color": "gold"}),
    ):
        for chosen, label, fill in (
            (np.setdiff1d(nodes, idle), name, {}),
            (np.intersect1d(nodes, idle), f"unused {name}", {"color": "white"}),
        ):
            if len(chosen):
                ax.scatter(
                    *places[chosen].T,
                    label=label,
                    edgecolors="0.15",
                    linewidths=0.8,
                    zorder=4,
                    **style | fill,
                )
    title = instance.name or instance.problem
    if result:
        value = "" if result.objective is None else f"{number_text(result.objective)}, "
        title += f": {value}{result.status}"
    ax.set_title(title, parse_math=False)
    ax.set_aspect(stretch)
    ax.autoscale()
    ax.set_axis_off()
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=5, frameon=False)
    return ax


def _draw_result(
    ax: Any,
    instance: Instance,
    result: Result,
    points: dict[int, Point],
    lane: float,
    stretch: float,
) -> list[int] | None:
    """Return the nodes that take part in it, or None if it has no routes."""
    claimed = instance._nodes.claimed
    lines = [step_lines(instance, points, route) for route in result.routes]
    # Each street in one direction, whichever way and by whichever parallel arc it is crossed.
    streets = [[tuple(min(line, line[::-1])) for line in route] for route in lines]
    crossings, drawn = Counter(street for route in streets for street in route), Counter[Any]()
    for number, route in enumerate(streets):
        shifted = []
        for street in route:
            shifted.append(
                _beside(street, lane * (drawn[street] - (crossings[street] - 1) / 2), stretch)
            )
            drawn[street] += 1
        label = f"route {number + 1}" if route and 1 < len(streets) <= len(COLOURS) else None
        _draw(
            ax, shifted, color=COLOURS[number % len(COLOURS)], linewidth=1.5, label=label, zorder=3
        )
    pairs = list(map(claimed, result.assignments or []))
    if pairs:
        spokes = [[points[node] for node in pair] for pair in pairs]
        _draw(ax, spokes, color="0.45", linewidth=0.8, linestyle="--", label="assignment", zorder=2)
    if not result.routes:
        return None
    moving = [route for route in result.routes if route.served or len(route.nodes) > 1]
    stops = [node for r in moving for node in claimed([r.nodes[0], *r.served, r.nodes[-1]])]
    return stops + [node for pair in pairs for node in pair]


def _beside(line: tuple[Point, ...], offset: float, stretch: float) -> Any:
    path = np.array(line, dtype=float) * (1, stretch)
    heading = np.gradient(path, axis=0)
    normal = heading[:, ::-1] * (1, -1) / np.maximum(np.hypot(*heading.T), _SHORTEST_STEP)[:, None]
    return (path + offset * normal) / (1, stretch)


def _draw(ax: Any, lines: list[Any], **style: Any) -> None:
    collections = import_extra("matplotlib.collections", "plot")
    ax.add_collection(collections.LineCollection(lines, capstyle="round", **style))

"""A map of an instance and its routes."""

import math
import textwrap
from collections import Counter
from contextlib import suppress
from typing import Any

import numpy as np

from ..base.arrays import Reals
from ..base.errors import InputError
from ..base.extras import import_extra
from ..io.output.date_line import in_one_piece
from ..io.output.drawing import (
    COLOURS,
    SKIPPED_COLOUR,
    THROUGH_COLOUR,
    colour_of,
    laid_out,
    street_lines,
)
from ..io.output.stretches import skipped_lines, waiting_lines
from ..io.streets.ground import Ground
from ..io.streets.projections import DEGREES, PLANE
from ..problems.instance import Instance
from ..problems.itinerary import Itinerary, choices_of, rules_of
from ..problems.source import Point
from ..result import Result, Route
from ..result.words import headline, travel_words
from .annotations import draw_arrows, draw_numbers, draw_scale
from .figures import axes_or_new

SIZE = (8, 8)
_TITLE_WIDTH = 80
# Routes that take up less than this share of the network's width are shown from nearer.
LEAST_SHARE = 0.5
# The distance between repeated crossings of an edge, as a share of the map.
LANE = 0.0045
# From this many customers on, full-size markers would hide the routes.
MANY_CUSTOMERS = 100
# Keeps a step of no length from dividing by zero.
_SHORTEST_STEP = 1e-300


def plot(instance: Instance, result: Result | None = None, ax: Any = None) -> Any:
    """Draw the network, its stops and a result's routes.

    Stops are numbered in the order of service, and crossings of a street lie side by side. With
    streets to cover, the steps that only drive through are dashed.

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
    ground = _ground(instance)
    places = ground.points
    stretch = 1 / math.cos(math.radians(places[:, 1].mean())) if ground.crs == DEGREES else 1
    if streets := street_lines(instance, ground):
        _draw(ax, streets, color="0.82", linewidth=0.8, zorder=1)
    for lines, colour, label in (
        (waiting_lines(instance, result, ground), COLOURS[0], "street to cover"),
        (skipped_lines(instance, ground), SKIPPED_COLOUR, "skipped street"),
    ):
        if lines:
            _draw(ax, lines, color=colour, linewidth=1.5, label=label, zorder=2)
    view = _view(instance, ground, result)
    width = np.ptp(places if view is None else view, axis=0).max()
    served = _draw_result(ax, instance, result, ground, width, stretch) if result else None

    _draw_stops(ax, instance, places, served)
    if result and result.routes:
        _draw_free_ends(ax, instance, result.routes[0], ground)
    _draw_words(ax, instance, result)
    ax.set_aspect(stretch)
    ax.autoscale()
    if view is not None:
        ax.set(xlim=view[:, 0], ylim=view[:, 1])
    ax.set_axis_off()
    draw_scale(ax, ground)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False)
    return ax


def _draw_words(ax: Any, instance: Instance, result: Result | None) -> None:
    lines = [instance.name or instance.problem]
    if result:
        lines = [f"{lines[0]}: {headline(result)}"]
    if result and (result.seconds is not None or result.unit != "m" or result.penalties):
        lines.append(travel_words(result.metres, result.seconds))
    # Matplotlib's own wrapping would read a name as mathematics.
    wrapped = (textwrap.fill(line, _TITLE_WIDTH) for line in lines if line)
    ax.set_title("\n".join(wrapped), parse_math=False)
    if credit := instance._source.credit:
        ax.text(
            1, 0, credit, transform=ax.transAxes, ha="right", va="top", fontsize=6, color="#555"
        )


def _ground(instance: Instance) -> Ground:
    """A projection is drawn as it is if it cannot be undone, and then has no scale."""
    ground = laid_out(instance)
    with suppress(ImportError, InputError):
        if ground.crs not in (DEGREES, PLANE):
            ground = ground.on_earth("a plot")
    return in_one_piece(ground)


def _view(instance: Instance, ground: Ground, result: Result | None) -> Reals | None:
    """Return two corners around the routes and stops, or None to show the whole network."""
    walked = [node for route in result.routes for node in route.nodes] if result else []
    nodes = np.concatenate([instance._nodes.claimed(walked), *instance._roles()]).astype(int)
    points = ground.points[nodes]
    width = np.ptp(points, axis=0).max() if walked else 0
    if not 0 < width < LEAST_SHARE * np.ptp(ground.points, axis=0).max():
        return None
    return np.array([points.min(axis=0) - width / 8, points.max(axis=0) + width / 8])


def _draw_result(
    ax: Any, instance: Instance, result: Result, ground: Ground, width: float, stretch: float
) -> list[int] | None:
    """Return the nodes that take part in it, or None if it has no routes."""
    claimed = instance._nodes.claimed
    routes = list(map(ground.step_lines, result.routes))
    crossings = Counter(_street(line) for route in routes for line in route)
    drawn = Counter[Any]()
    for number, route in enumerate(routes):
        shifted = []
        for line in route:
            street = _street(line)
            # Crossings are counted in one direction of the street, and drawn in their own.
            lane = drawn[street] - (crossings[street] - 1) / 2
            beside = _beside(street, LANE * width * lane, stretch)
            shifted.append(beside if street == tuple(line) else beside[::-1])
            drawn[street] += 1
        label = f"route {number + 1}" if route and 1 < len(routes) <= len(COLOURS) else None
        colour = colour_of(number)
        covered_at = result.routes[number].covered_at
        covering = set(range(len(route)) if covered_at is None else covered_at)
        if covered_at is None:
            _draw(ax, shifted, color=colour, linewidth=1.5, label=label, zorder=3)
        else:
            _draw_covering(ax, shifted, covering, colour)
        colours = [colour if step in covering else THROUGH_COLOUR for step in range(len(route))]
        draw_arrows(ax, shifted, width, stretch, colours)
    draw_numbers(ax, ground, Itinerary(instance, result).visits())
    pairs = list(map(claimed, result.assignments or []))
    if pairs:
        spokes = [list(map(ground.point, pair)) for pair in pairs]
        _draw(ax, spokes, color="0.45", linewidth=0.8, linestyle="--", label="assignment", zorder=2)
    if not result.routes:
        return None
    moving = [route for route in result.routes if route.served or len(route.nodes) > 1]
    stops = [node for r in moving for node in claimed([r.nodes[0], *r.served, r.nodes[-1]])]
    return stops + [node for pair in pairs for node in pair]


def _draw_stops(ax: Any, instance: Instance, places: Reals, served: list[int] | None) -> None:
    """Those that a result leaves unused are hollow."""
    customers, depots = instance._roles()
    customers = np.union1d(customers, list(choices_of(instance))).astype(int)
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


def _draw_covering(ax: Any, steps: list[Reals], covering: set[int], colour: str) -> None:
    through = {"color": THROUGH_COLOUR, "linestyle": (0, (2, 2)), "label": "driving through"}
    for covers, style in ((True, {"color": colour, "label": "covering"}), (False, through)):
        if lines := [line for step, line in enumerate(steps) if (step in covering) == covers]:
            _draw(ax, lines, linewidth=1.5, zorder=3, **style)


def _draw_free_ends(ax: Any, instance: Instance, route: Route, ground: Ground) -> None:
    """Mark where a route starts and ends, unless a depot or a closed tour's numbers show it."""
    rules = rules_of(instance)
    if rules is None or (rules.closed and route.covered_at is None):
        return
    first, last = ground.nodes.claimed([route.nodes[0], route.nodes[-1]])
    marks = {last: ("end", "X"), first: ("start", "^")}
    for node, (label, marker) in marks.items():
        if node not in instance._roles()[1]:
            style = {"s": 90, "color": "gold", "edgecolors": "0.15", "linewidths": 0.8}
            ax.scatter(*ground.point(node), marker=marker, label=label, zorder=4.5, **style)


def _street(line: list[Point]) -> tuple[Point, ...]:
    """Return the same for a street whichever way, and by whichever parallel arc, it is crossed."""
    return tuple(min(line, line[::-1]))


def _beside(line: tuple[Point, ...], offset: float, stretch: float) -> Any:
    path = np.array(line, dtype=float) * (1, stretch)
    heading = np.gradient(path, axis=0)
    normal = heading[:, ::-1] * (1, -1) / np.maximum(np.hypot(*heading.T), _SHORTEST_STEP)[:, None]
    return (path + offset * normal) / (1, stretch)


def _draw(ax: Any, lines: list[Any], **style: Any) -> None:
    collections = import_extra("matplotlib.collections", "plot")
    ax.add_collection(collections.LineCollection(lines, capstyle="round", **style))

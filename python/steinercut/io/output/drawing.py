"""What the interactive map and the static plots have in common."""

import colorsys
from dataclasses import replace

from ...problems.instance import Instance
from ...problems.itinerary import Visit
from ...problems.network import network_of
from ...problems.source import Point
from ..streets.ground import Ground
from ..streets.projections import PLANE
from .layout import layout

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
_GOLDEN_SHARE = 0.381966
# With streets to cover: the steps that only drive through, and the streets that were left out.
THROUGH_COLOUR, SKIPPED_COLOUR = "#e08214", "#b3261e"
# With more edges per node than this, the network would hide the routes.
MOST_EDGES_PER_NODE = 6


def colour_of(route: int) -> str:
    """Past the list, each hue lies a golden angle from the last, so that no two are alike."""
    if route < len(COLOURS):
        return COLOURS[route]
    shares = colorsys.hls_to_rgb(route * _GOLDEN_SHARE % 1, (0.3, 0.45)[route % 2], 0.75)
    return "#" + "".join(f"{round(255 * share):02x}" for share in shares)


def laid_out(instance: Instance) -> Ground:
    """Use the coordinates if all nodes have some; else place them so that distances about hold."""
    ground = Ground.of(instance)
    if not ground.is_complete:
        return Ground(instance._nodes, layout(instance), {}, PLANE)
    return replace(ground, crs=PLANE) if ground.doubtful else ground


def street_lines(instance: Instance, ground: Ground) -> list[list[Point]]:
    """Return each street once, whichever ways it runs."""
    network = network_of(instance)
    if not network or len(network.costs) > MOST_EDGES_PER_NODE * len(network.nodes):
        return []
    points = list(map(tuple, ground.points.tolist()))
    ends = enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    lines = (ground.shapes.get(edge) or [points[u], points[v]] for edge, (u, v) in ends)
    return list({tuple(min(line, line[::-1])): line for line in lines}.values())


def stop_name(visit: Visit) -> str:
    if visit.stop.position and not visit.stop.name:
        return "{:.5f}, {:.5f}".format(*visit.stop.position)
    return visit.stop.name or f"node {visit.facts['node']}"

"""What the interactive map and the static plots have in common."""

from dataclasses import replace

from ...problems.instance import Instance
from ...problems.network import network_of
from ...problems.source import Point
from ...result import Result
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
# With streets to cover: the steps that only drive through, and the streets that were left out.
THROUGH_COLOUR, SKIPPED_COLOUR = "#e08214", "#b3261e"
# With more edges per node than this, the network would hide the routes.
MOST_EDGES_PER_NODE = 6
SECONDS_IN = {"s": 1, "min": 60, "h": 3600}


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


def headline(result: Result) -> str:
    """Return the value, and what is proven about it."""
    if result.objective is None:
        return "no route exists" if result.status == "infeasible" else "no route was found"
    value = in_words(result.objective, result.unit)
    if result.status == "optimal":
        return f"{value}, proven optimal"
    gap = "" if result.gap is None else f": within {result.gap:.2%} of the best possible"
    return f"{value}, not proven optimal{gap}"


def in_words(value: float, unit: str | None) -> str:
    """Round an amount for the eye."""
    if unit == "m":
        return (
            f"{value / 1000:,.2f} km"
            if value >= 1000
            else f"{value:.{1 if 0 < value < 10 else 0}f} m"
        )
    if unit in SECONDS_IN:
        minutes, seconds = divmod(round(value * SECONDS_IN[unit]), 60)
        if minutes >= 60:
            return f"{minutes // 60} h {minutes % 60} min"
        return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
    text = f"{value:,}" if isinstance(value, int) else f"{value:,.8g}"
    return f"{text} {unit}" if unit else text

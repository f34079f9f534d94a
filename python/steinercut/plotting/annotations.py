"""What makes a plot readable as a route: arrows, the stops' numbers, and a scale."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from ..base.arrays import Reals
from ..base.extras import import_extra
from ..io.streets.earth import metres_between
from ..io.streets.ground import Ground
from ..io.streets.projections import DEGREES
from ..problems.itinerary import Visit

# The distance between arrows, as a share of the map.
ARROW_SPACING = 0.09
# More numbers than this cannot be read, so every second or fifth is then shown.
MOST_NUMBERS = 120


def draw_arrows(
    ax: Any, steps: list[Reals], width: float, stretch: float, colours: list[str]
) -> None:
    """`steps` are a route's lines as driven, with a colour each; `width` is the map's."""
    if not steps:
        return
    starts = np.concatenate([line[:-1] for line in steps])
    along = np.concatenate([np.diff(line, axis=0) for line in steps]) * (1, stretch)
    lengths = np.hypot(*along.T)
    ends = np.cumsum(lengths)
    if not ends[-1] > 0:
        return
    count = max(2, round(ends[-1] / (ARROW_SPACING * width)))
    marks = (np.arange(count) + 0.5) * ends[-1] / count
    piece = np.searchsorted(ends, marks)
    heading = along[piece] / lengths[piece, None]
    beyond = lengths[piece] - (ends[piece] - marks)
    places = starts[piece] + beyond[:, None] * heading / (1, stretch)
    of_pieces = np.repeat(colours, [len(line) - 1 for line in steps])
    # Arrows that are all head, with their sizes in inches whatever the map's scale.
    ax.quiver(
        *places.T, *heading.T, color=of_pieces[piece].tolist(), pivot="middle", zorder=3.5,
        units="inches", scale_units="inches", scale=9, width=0.01,
        headwidth=9, headlength=11, headaxislength=9,
    )  # fmt: skip


def draw_numbers(ax: Any, ground: Ground, visits: list[Visit]) -> None:
    served = [visit for visit in visits if visit.facts["role"] == "customer"]
    every = _round_down(len(served) / MOST_NUMBERS * 2.5) if len(served) > MOST_NUMBERS else 1
    numbers: dict[tuple[float, float], list[str]] = defaultdict(list)
    for visit in served:
        if visit.node is not None and visit.facts["order"] % every == 0:
            numbers[ground.point(visit.node)].append(str(visit.facts["order"]))
    halo = import_extra("matplotlib.patheffects", "plot").withStroke(linewidth=2, foreground="w")
    for place, texts in numbers.items():
        style = {"fontsize": 8, "path_effects": [halo], "zorder": 5}
        ax.annotate(", ".join(texts), place, (4, 4), textcoords="offset points", **style)


def draw_scale(ax: Any, ground: Ground) -> None:
    """Add a bar of a round length to a map that lies on the earth."""
    if ground.crs != DEGREES:
        return
    (west, east) = ax.get_xlim()
    latitude = np.clip(np.mean(ax.get_ylim()), -85, 85)
    per_degree = float(metres_between((0, latitude), (1, latitude)))
    metres = _round_down((east - west) * per_degree / 4)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    artists = import_extra("mpl_toolkits.axes_grid1.anchored_artists", "plot")
    ax.add_artist(
        artists.AnchoredSizeBar(
            ax.transData, metres / per_degree, label, "lower left", frameon=False
        )
    )


def _round_down(number: float) -> float:
    """Return 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(number))
    return max(step for step in (1, 2, 5) if step * power <= number or step == 1) * power

"""The longitude and latitude of a stop, and the mistakes that put stops far from their network."""

import numpy as np

from ...base.errors import shown
from ...problems.source import Point, Source
from ..formats.positions import misfit
from ..streets import projections
from ..streets.projections import DEGREES, PLANE
from ..streets.snapping import Spot, Targets
from .places import Wish

# A stop this far from every street is more likely a mistake than a long walk.
DOUBTFUL_METRES = 2000
# Swapping the coordinates of a distant stop must bring it so many times nearer to be the cause.
_SWAP_GAIN = 10
_DEGREE_DIGITS = 7


def position_of(wish: Wish, source: Source, targets: Targets) -> Point:
    """A bare x and y is in the network's projection, unless it makes sense as degrees."""
    assert wish.point
    grid = source.grid or (None if source.crs in (DEGREES, PLANE) else source.crs)
    crs = wish.crs or DEGREES
    if grid and not wish.crs and _is_projected(wish.point, grid, targets):
        crs = grid
    if crs == DEGREES and abs(wish.point[0]) <= 180 and abs(wish.point[1]) <= 90:
        return wish.point
    position = _in_degrees(crs, wish.point)
    if np.isnan(position).any():
        raise wish.origin.error(misfit(wish.point, crs, "--stops-crs"))
    return position


def refuse_misplaced(nearest: dict[Wish, Spot], targets: Targets) -> None:
    """Such stops would all move to the network's edge, and give a short route that is no answer."""
    outside = {
        wish: wish.position
        for wish, spot in nearest.items()
        if wish.position and spot.metres > DOUBTFUL_METRES and not targets.surround(wish.position)
    }
    for wish, (east, north) in outside.items():
        metres = nearest[wish].metres
        if abs(east) <= 90 and _SWAP_GAIN * targets.nearest((north, east)).metres < metres:
            raise wish.origin.error(
                f"{called(wish)} is {metres / 1000:,.0f} km from the network, but {north, east} is "
                "near it: longitude and latitude are swapped; x is the longitude, and comes first"
            )
    customers = [wish for wish in nearest if wish.is_customer]
    all_outside = set(customers) <= set(outside) and len(set(map(outside.get, customers))) > 1
    if all_outside and len({nearest[wish].position for wish in customers}) == 1:
        wish = min(customers, key=lambda wish: nearest[wish].metres)
        raise wish.origin.error(
            f"all stops lie off the network, the nearest by {nearest[wish].metres / 1000:,.0f} km; "
            "is it the right network, or do the stops need --stops-crs?"
        )


def called(wish: Wish) -> str:
    name = f"{shown(wish.name)} " if wish.name else ""
    return f"the stop {name}at {wish.position}"


def _is_projected(point: Point, grid: str, targets: Targets) -> bool:
    """Near a projection's origin, metres are in the range of degrees."""
    if not projections.are_degrees(point):
        return True
    projected = _in_degrees(grid, point)
    if np.isnan(projected).any():
        return False
    return targets.nearest(point).metres > DOUBTFUL_METRES + targets.nearest(projected).metres


def _in_degrees(crs: str, point: Point) -> Point:
    east, north = projections.to_degrees(crs, point)[0].round(_DEGREE_DIGITS).tolist()
    return east, north

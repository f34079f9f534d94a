"""The edges within the polygons of a file, whichever coordinate systems the two are in."""

import numpy as np

from ....base.arrays import Reals
from ....base.errors import InputError
from ....problems.source import Source
from ...formats.syntax.table import Table
from ...streets import areas
from ...streets.ground import Ground
from ...streets.projections import DEGREES, HOW_TO_NAME, PLANE, are_degrees, to_degrees
from .finding import EdgeFinder


def edges_within(table: Table, source: Source, finder: EdgeFinder, touching: bool) -> set[int]:
    """An edge belongs where its middle lies, so districts that adjoin leave none out.

    With `touching`, it belongs to each polygon that any part of it lies in.
    """
    polygons = [
        [np.array(ring, dtype=float) for ring in shape.parts]
        for shape in table.shapes
        if shape and shape.kind == "polygon"
    ]
    ground = finder.terrain.ground
    if np.isnan(ground.points).all():
        raise InputError("a polygon needs coordinates, and there are none for the nodes")
    corners = np.concatenate([ring for rings in polygons for ring in rings])
    crs = _system(table.crs, are_degrees(corners), source, ground)
    if crs != ground.crs:
        ground = ground.on_earth("a polygon")
        polygons = [[to_degrees(crs, ring) for ring in rings] for rings in polygons]
    middles = areas.middles(ground, finder.network)
    inside = np.logical_or.reduce([areas.within(rings, middles) for rings in polygons])
    if touching:
        starts, ends, edges = ground.pieces(finder.network)
        for rings in polygons:
            inside[edges[areas.touching(rings, starts, ends)]] = True
    if not inside.any():
        spans = [_span(np.concatenate(polygons[0])), _span(middles)]
        cause = "no street lies in the polygon, which spans {}, while the streets span {}"
        hint = HOW_TO_NAME if ground.crs == PLANE else "x is the longitude, and comes first"
        raise InputError(f"{cause.format(*spans)}; {hint}")
    return set(np.flatnonzero(inside).tolist())


def _system(named: str | None, in_range: bool, source: Source, ground: Ground) -> str:
    """A polygon that names no system is in degrees if it can be, and else in the network's."""
    if ground.crs == PLANE:
        return PLANE
    if named not in (None, DEGREES):
        return str(named)
    return DEGREES if in_range else source.grid or ground.crs


def _span(points: Reals) -> str:
    placed = points[~np.isnan(points).any(axis=1)]
    if not len(placed):
        return "nothing"
    return "({:.6g}, {:.6g}) to ({:.6g}, {:.6g})".format(*placed.min(axis=0), *placed.max(axis=0))

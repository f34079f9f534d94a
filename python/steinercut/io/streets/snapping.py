"""Finding the place on a network that is nearest to a position."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Flags, Ints, Reals
from ...base.errors import InputError
from ...problems.network import LabelledNetwork
from ...problems.source import Point
from .earth import in_space, metres_between
from .ground import Ground
from .index import SegmentIndex

# Places that are nearer to each other than this are one.
SAME_PLACE_METRES = 0.05


@dataclass(frozen=True)
class Spot:
    """A place on `edge` between two nodes, or at a node, which is then both `tail` and `head`."""

    tail: int
    head: int
    edge: int | None
    position: Point
    # The distance from the position that was looked for.
    metres: float


@dataclass(frozen=True)
class Targets:
    """The nodes, or the straight pieces of streets, that a stop may be moved to."""

    ground: Ground
    starts: Reals
    ends: Reals
    # For each piece, the two nodes of its edge, and that edge; -1 for a node by itself.
    tails: Ints
    heads: Ints
    edges: Ints
    index: SegmentIndex

    @staticmethod
    def of(
        ground: Ground,
        starts: Reals,
        ends: Reals,
        owners: tuple[Ints, Ints, Ints],
        handicaps: Reals,
    ) -> "Targets":
        """`owners` are the tails, heads and edges. `handicaps` add metres to a piece's distance."""
        if not len(starts):
            raise InputError("a stop is given by position, but no street has coordinates")
        index = SegmentIndex.of(in_space(starts), in_space(ends), handicaps)
        return Targets(ground, starts, ends, *owners, index)

    @staticmethod
    def nodes(ground: Ground, eligible: Flags, handicaps: Reals) -> "Targets":
        nodes = np.flatnonzero(eligible & ~np.isnan(ground.points[:, 0]))
        points = ground.points[nodes]
        owners = (nodes, nodes, np.full(len(nodes), -1))
        return Targets.of(ground, points, points, owners, handicaps[nodes])

    @staticmethod
    def streets(ground: Ground, network: LabelledNetwork, handicaps: Reals) -> "Targets":
        starts, ends, edges = ground.pieces(network)
        owners = (network.tails[edges], network.heads[edges], edges)
        return Targets.of(ground, starts, ends, owners, handicaps[edges])

    def among(self, nodes: Flags) -> "Targets | None":
        kept = nodes[self.tails] & nodes[self.heads]
        return replace(self, index=self.index.only(kept)) if kept.any() else None

    def surround(self, position: Point) -> bool:
        """Whether a position lies within the box around these targets."""
        low, high = self._box
        return bool((low <= position).all() and (high >= position).all())

    def nearest(self, position: Point) -> Spot:
        return self.all_nearest([position])[0]

    def all_nearest(self, positions: list[Point]) -> list[Spot]:
        given = np.reshape(positions, (-1, 2))
        pieces, shares = self.index.nearest(in_space(given))
        found = [self._spot(*own) for own in zip(pieces.tolist(), shares.tolist(), strict=True)]
        metres = metres_between(given, np.reshape([position for *_, position in found], (-1, 2)))
        return [Spot(*own, away) for own, away in zip(found, metres.tolist(), strict=True)]

    def _spot(self, piece: int, share: float) -> tuple[int, int, int | None, Point]:
        """Return all fields of a `Spot` but its distance."""
        tail = int(self.tails[piece])
        head = int(self.heads[piece])
        if self.edges[piece] < 0:
            return tail, tail, None, self.ground.point(tail)
        found = between(self.starts[piece], self.ends[piece], share, degrees=True)
        ends = [self.ground.point(tail), self.ground.point(head)]
        for node, metres in zip((tail, head), metres_between(found, ends).tolist(), strict=True):
            if metres < SAME_PLACE_METRES:
                return node, node, None, self.ground.point(node)
        return tail, head, int(self.edges[piece]), found

    @cached_property
    def _box(self) -> tuple[Reals, Reals]:
        corners = np.concatenate([self.starts, self.ends])
        return corners.min(axis=0), corners.max(axis=0)


def between(start: Reals, end: Reals, share: float, degrees: bool) -> Point:
    """Return the point at a share of the way; in degrees, the short way across the date line."""
    east, north = (end - start).tolist()
    if degrees and abs(east) > 180:
        longitude = start[0] + share * (east - np.copysign(360, east))
        return float((longitude + 180) % 360 - 180), float(start[1] + share * north)
    return float(start[0] + share * east), float(start[1] + share * north)

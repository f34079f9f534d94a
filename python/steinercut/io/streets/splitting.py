"""Making a node in the middle of a street."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ...problems.costs import total
from ...problems.network import LabelledNetwork
from ...problems.source import Point
from ..document import Document
from .earth import in_space, metres_between
from .ground import Ground
from .index import nearest_points
from .projections import DEGREES
from .snapping import SAME_PLACE_METRES, Spot, between

# An edge's parts cost whole multiples of a decimal unit that is this many digits below its cost.
_COST_DIGITS = 5
# In degrees, a centimetre.
_POINT_DIGITS = 7
# The two directions of a street may have been saved with different rounding.
_SAME_STREET_METRES = 0.5


@dataclass(frozen=True, order=True)
class _Cut:
    # The share of the edge's length before it; the straight piece it is in, and the share of that.
    share: float
    piece: int
    share_of_piece: float
    label: str


class Splitter:
    """Splits a street in both its directions, and shares each edge's cost and time by length."""

    def __init__(
        self, document: Document, network: LabelledNetwork, own: Ground, earth: Ground
    ) -> None:
        self._document = document
        self._network = network
        self._own = own
        self._earth = earth
        self._cuts: dict[int, list[_Cut]] = defaultdict(list)
        self._made: dict[frozenset[int], list[tuple[Point, str]]] = defaultdict(list)
        self._labels: set[str] = set()

    def node_at(self, spot: Spot) -> Hashable:
        """Return the label of the node at a spot. A new one is there once `finish` is called."""
        if spot.edge is None:
            return self._network.nodes.labels[spot.tail]
        made = self._made[frozenset((spot.tail, spot.head))]
        for position, label in made:
            if metres_between(position, spot.position) < SAME_PLACE_METRES:
                return label
        label = "@{:.7f},{:.7f}".format(*spot.position)
        while label in self._labels or label in self._network.nodes:
            label += "'"
        self._labels.add(label)
        made.append((spot.position, label))
        for edge in self._edges_between(spot.tail, spot.head):
            cut, metres = self._cut(edge, spot.position, label)
            if edge == spot.edge or metres < _SAME_STREET_METRES:
                self._cuts[edge].append(cut)
        return label

    def finish(self) -> None:
        places: dict[Hashable, Point] = {}
        data = self._document.data
        source = self._document.source
        parts = {}
        for edge, cuts in self._cuts.items():
            first_added = len(data["edges"])
            places |= self._split(edge, sorted(cuts))
            parts[edge] = [edge, *range(first_added, len(data["edges"]))]
        if parts:
            self._document.follow_splitting(parts)
        if source.places:
            source.places |= places
        elif places:
            data["coordinates"] = [*data["coordinates"], *([v, *xy] for v, xy in places.items())]

    def _edges_between(self, u: int, v: int) -> list[int]:
        tails = self._network.tails
        heads = self._network.heads
        joining = ((tails == u) & (heads == v)) | ((tails == v) & (heads == u))
        edges: list[int] = np.flatnonzero(joining).tolist()
        return edges

    def _line(self, ground: Ground, edge: int) -> list[Point]:
        network = self._network
        return ground.step_line(int(network.tails[edge]), int(network.heads[edge]), edge)

    def _cut(self, edge: int, position: Point, label: str) -> tuple[_Cut, float]:
        """Return the edge's nearest point to a position, and their distance in metres."""
        line = np.array(self._line(self._earth, edge), dtype=float)
        corners = in_space(line)
        distances, shares = nearest_points(
            corners[:-1], np.diff(corners, axis=0), in_space(position)
        )
        piece = int(np.argmin(distances))
        share = float(shares[piece])
        lengths = metres_between(line[:-1], line[1:])
        before = lengths[:piece].sum() + share * lengths[piece]
        found = between(line[piece], line[piece + 1], share, degrees=True)
        cut = _Cut(float(before / (lengths.sum() or 1)), piece, share, label)
        return cut, float(metres_between(found, position))

    def _split(self, edge: int, cuts: list[_Cut]) -> dict[Hashable, Point]:
        """The first part takes the edge's position, and the others come after all edges."""
        document = self._document
        line = self._line(self._own, edge)
        tail, head, *amounts = document.data["edges"][edge]
        if document.has_zones:
            # Whoever stops on a zone's link is no through traffic.
            document.edge_access.pop(edge, None)
        corners = np.array(line, dtype=float)
        degrees = self._own.crs == DEGREES
        points = [
            between(corners[cut.piece], corners[cut.piece + 1], cut.share_of_piece, degrees)
            for cut in cuts
        ]
        points = [(round(x, _POINT_DIGITS), round(y, _POINT_DIGITS)) for x, y in points]
        labels = [tail, *(cut.label for cut in cuts), head]
        pieces = [0, *(cut.piece for cut in cuts), len(line) - 2]
        ends = [line[0], *points, line[-1]]
        shared = [shared_out(amount, [cut.share for cut in cuts]) for amount in amounts]
        for at, (u, v) in enumerate(pairwise(labels)):
            part = [u, v, *(parts[at] for parts in shared)]
            position = edge
            if at == 0:
                document.data["edges"][edge] = part
            else:
                position = document.add_edge(part, part_of=edge)
            bends = line[pieces[at] + 1 : pieces[at + 1] + 1]
            document.source.shapes[position] = [ends[at], *bends, ends[at + 1]]
        return dict(zip(labels[1:-1], points, strict=True))


def shared_out(amount: Any, shares: list[float]) -> list[Any]:
    """Return parts that add up to the amount, with few enough digits to keep costs exact.

    `shares` ascend, and say where each part but the last ends.
    """
    amount = amount.item() if isinstance(amount, np.generic) else amount
    if not shares or not isinstance(amount, int | float) or not 0 < amount < math.inf:
        # Zero needs no sharing, and what is no cost is left for the instance to report.
        return [amount] * (len(shares) + 1)
    digits = max(_COST_DIGITS - math.floor(math.log10(amount)), 0)
    marks = [0, *(min(round(amount * share, digits), amount) for share in shares), amount]
    return [total([after, -before]) for before, after in pairwise(marks)]

"""Which edges are the two directions of one street."""

import math
from collections import defaultdict

import numpy as np

from ....problems.network import LabelledNetwork
from ...document import Document
from ...document.edge_rules import Street
from ...streets.areas import halfway
from ...streets.ground import Ground
from ..attributes import words_in

# The middles of a street's two directions lie within this share of its length.
_SAME_COURSE = 0.01
_ONE_WAY = {"yes", "1", "-1"}


def streets_of(document: Document, network: LabelledNetwork, ground: Ground) -> list[Street]:
    """Return every street, in the order of the edges."""
    pairs = _Pairing(document, network, ground).streets()
    if network.directed or document.was_directed:
        return pairs
    is_loop = network.tails == network.heads
    all_paired = all(len(street) == 2 or is_loop[street[0]] for street in pairs)
    # A table with a row for each direction is undirected if none of its streets is one-way.
    if all_paired and document.edge_rows is not None and not is_loop.all():
        document.doubts.append("each street is listed in both directions, and is covered once")
        return pairs
    return [[edge] for edge in range(len(network.tails))]


class _Pairing:
    def __init__(self, document: Document, network: LabelledNetwork, ground: Ground) -> None:
        self._document = document
        self._network = network
        self._ground = ground
        self._ends = list(zip(network.tails.tolist(), network.heads.tolist(), strict=True))

    def streets(self) -> list[Street]:
        by_ends = defaultdict(list)
        for edge, ends in enumerate(self._ends):
            by_ends[ends].append(edge)
        twins: dict[int, int] = {}
        # Among parallel edges, the surest pairs are made first.
        for belong_together in (self._share_a_row, self._cost_the_same, self._may_be_twins):
            for edge, (u, v) in enumerate(self._ends):
                for other in () if edge in twins else by_ends.get((v, u), ()):
                    is_free = other != edge and other not in twins
                    if is_free and belong_together(edge, other) and self._run_alike(edge, other):
                        twins[edge] = other
                        twins[other] = edge
                        break
        firsts = (edge for edge in range(len(self._ends)) if twins.get(edge, edge) >= edge)
        return [[edge, twins[edge]] if edge in twins else [edge] for edge in firsts]

    def _share_a_row(self, edge: int, other: int) -> bool:
        rows = self._document.edge_rows
        return rows is not None and rows[edge] == rows[other]

    def _cost_the_same(self, edge: int, other: int) -> bool:
        costs = self._network.costs
        return costs[edge] == costs[other] and self._may_be_twins(edge, other)

    def _may_be_twins(self, edge: int, other: int) -> bool:
        """Two carriageways between two junctions are two streets, and so are two bare loops."""
        first, second = map(self._document.attributes_of, (edge, other))
        if any(words_in(attributes.get("oneway")) & _ONE_WAY for attributes in (first, second)):
            return False
        u, v = self._ends[edge]
        same_way = words_in(first.get("osmid")) == words_in(second.get("osmid"))
        return same_way and (u != v or edge in self._ground.shapes)

    def _run_alike(self, edge: int, other: int) -> bool:
        """A shape that is given for one direction only says nothing against it."""
        shapes = self._ground.shapes
        if edge not in shapes or other not in shapes or shapes[edge] == shapes[other][::-1]:
            return True
        (middle, length), (twin, _) = (halfway(np.array(shapes[e], float)) for e in (edge, other))
        return math.dist(middle, twin) <= _SAME_COURSE * length

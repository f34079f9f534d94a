"""The streets on which a vehicle should not stop, and those that are no part of "all streets"."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ...base.arrays import Flags, Reals
from ...problems.network import LabelledNetwork
from ..document import Document
from ..document.access import Access
from ..streets.profiles import FERRIES, MOTORWAYS
from .attributes import words_in

# A tunnel or a motorway is taken only if no other street lies within this distance.
_BARRED_METRES = 2000
# A private drive is taken for a stop's street only if it is nearer by this much than a public one.
_PRIVATE_METRES = 20
_FAST_ROADS = MOTORWAYS | {"trunk_link"}
# The values by which an attribute says that there is no stopping. Geofabrik writes T and fclass.
_TUNNELS = {"yes", "t", "1", "building_passage", "avalanche_protector", "covered", "passage"}
_NO_STOPPING = {
    "tunnel": _TUNNELS,
    "location": {"underground"},
    "highway": _FAST_ROADS,
    "fclass": _FAST_ROADS,
    "expressway": {"yes"},
    "motorroad": {"yes"},
    "route": FERRIES,
}


@dataclass(frozen=True)
class Stopping:
    # For each edge, the metres by which it counts as farther from a stop than it is.
    handicaps: Reals
    # The ferries and the private streets.
    unlisted: Flags

    @staticmethod
    def on(document: Document) -> "Stopping":
        rows = np.array(document.edge_rows or [-1] * len(document.data["edges"]), dtype=int)
        _, firsts, row_of = np.unique(rows, return_index=True, return_inverse=True)
        attributes = map(document.attributes_of, firsts.tolist())
        causes = list(map(_causes_of_no_stopping, attributes))
        is_barred = np.array(list(map(bool, causes)), dtype=bool)[row_of]
        is_ferry = np.array(["route" in own for own in causes], dtype=bool)[row_of]
        is_private = document.access_of_edges() == Access.PRIVATE
        handicaps = np.where(is_barred, _BARRED_METRES, _PRIVATE_METRES * is_private)
        return Stopping(handicaps.astype(float), is_ferry | is_private)

    def handicaps_of_nodes(self, network: LabelledNetwork) -> Reals:
        """A node is as good as the best of its edges."""
        least = np.full(len(network.nodes), np.inf)
        for ends in (network.tails, network.heads):
            np.minimum.at(least, ends, self.handicaps)
        return np.where(np.isinf(least), 0, least)


def _causes_of_no_stopping(attributes: Mapping[str, Any]) -> list[str]:
    stated = _NO_STOPPING.keys() & attributes.keys()
    return [key for key in stated if _forbids(key, str(attributes[key]))]


@lru_cache(maxsize=2**10)
def _forbids(key: str, value: str) -> bool:
    return not words_in(value).isdisjoint(_NO_STOPPING[key])

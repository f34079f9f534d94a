"""Leaving out the nodes of a matrix that missing connections cut off."""

import numpy as np

from ...problems.fields import Fields
from ...problems.source import Stop
from ..document import Document
from .terrain import Terrain


def skip_rows(document: Document, terrain: Terrain) -> list[Stop]:
    """Take out their rows and columns, and return them."""
    data = document.data
    source = document.source
    nodes = terrain.nodes
    bases = terrain.bases()
    served = terrain.reach.served(bases, np.arange(len(nodes)))
    served[[node for node in (bases.start, bases.finish) if node is not None]] = True
    if served.all():
        return []
    kept = np.flatnonzero(served).tolist()
    gone = nodes.named(np.flatnonzero(~served))
    document.keep("costs", kept)
    data["costs"] = [[row[column] for column in kept] for row in data["costs"]]
    document.replace("nodes", nodes.named(kept))
    if data.get("coordinates"):
        rows = zip(*Fields(data, data).columns("coordinates", "node", "x", "y"), strict=True)
        document.replace("coordinates", [row for row in rows if row[0] not in gone])
    own = {stop.node: stop for stop in source.stops}
    return [own.get(label, Stop(label)) for label in gone]

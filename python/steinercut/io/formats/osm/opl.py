"""Streets and nodes as osmium writes them in its line format, OPL.

Taking each tag and node from pyosmium one by one is ten times slower than reading this text.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

import numpy as np

from ....base.arrays import Ints, Reals
from ...streets.access import Tags

FORMAT = "opl,add_metadata=false,locations_on_ways=true"
_WAYS_AT_ONCE = 20_000
_ESCAPE = re.compile(r"%([0-9a-f]+)%")


@dataclass(frozen=True, slots=True)
class Way:
    id: int
    tags: Tags
    node_count: int


def ways_in(path: Path) -> Iterator[tuple[list[Way], Ints, Reals]]:
    """Yield batches of ways, with the ids and positions of their nodes in one run each.

    A line is "w7 Tkey=value,key=value Nn1x7.0y50.0,n2xy", where node 2 has no position.
    """
    with path.open(encoding="utf-8", newline="\n") as file:
        while lines := [line.rstrip("\n").split(" ") for line in islice(file, _WAYS_AT_ONCE)]:
            ways = [
                Way(int(way[1:]), dict(map(_tag, tags[1:].split(","))), nodes.count("n"))
                for way, tags, nodes in lines
            ]
            listed = ",".join(nodes[1:] for _, _, nodes in lines if nodes[1:])
            words = listed.replace("n", "").replace("xy", ",nan,nan").replace("x", ",")
            cells = words.replace("y", ",").split(",") if words else []
            ids = np.array(list(map(int, cells[::3])), dtype=np.int64)
            yield ways, ids, np.array([list(map(float, cells[axis::3])) for axis in (1, 2)]).T


def tags_of_nodes(path: Path, ids: Ints) -> dict[int, Tags]:
    """Return the tags of the nodes among the ascending `ids`, by position there.

    A line is "n1 Tkey=value,key=value x7.0 y50.0".
    """
    with path.open(encoding="utf-8", newline="\n") as file:
        lines = [line.split(" ") for line in file]
    listed = np.array([int(line[0][1:]) for line in lines], dtype=np.int64)
    known = np.flatnonzero(np.isin(listed, ids))
    positions = np.searchsorted(ids, listed[known]).tolist()
    tags = (dict(map(_tag, lines[at][1][1:].split(","))) for at in known.tolist())
    return dict(zip(positions, tags, strict=True))


@lru_cache(maxsize=2**12)
def _tag(text: str) -> tuple[str, str]:
    key, value = (_ESCAPE.sub(lambda code: chr(int(code[1], 16)), part) for part in text.split("="))
    return sys.intern(key), sys.intern(value)

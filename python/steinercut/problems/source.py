"""What a file or graph knows beyond the instance: keys, street shapes, and where stops snapped."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

Point = tuple[float, float]


@dataclass
class Source:
    # For each edge, the key that finds it in the user's graph.
    edge_keys: list[tuple[Hashable, ...]] | None = None
    # The points along the edges that are not straight, in either direction.
    shapes: dict[int, list[Point]] = field(default_factory=dict)
    # Whether coordinates are longitude and latitude; None if the file does not say.
    geographic: bool | None = None
    snaps: list[dict[str, Any]] = field(default_factory=list)

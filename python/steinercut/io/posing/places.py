"""The stops that options name: by label, by name, or by position."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...problems.nodes import Nodes
from ...problems.source import Point, Stop
from ..document import Document, Origin
from ..formats.syntax import shapes, text
from .stopping import Stopping


@dataclass(eq=False)
class Wish(Stop):
    """A stop on its way to a node. It has either a node or a point to begin with."""

    point: Point | None = None
    # The point's coordinate system, if that is known.
    crs: str | None = None
    # The hand on which the driver is to have it, as `kerbs.py` calls that.
    side: str | None = None
    origin: Origin = field(default_factory=Origin)


class Places:
    """Makes the wishes, and keeps them in the order given."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.wishes: list[Wish] = []

    @cached_property
    def nodes(self) -> Nodes:
        """What is malformed is left for the instance to report."""
        data = self._document.data
        if isinstance(data.get("nodes"), Nodes):
            return data["nodes"]  # type: ignore[no-any-return]
        try:
            ends = [end for edge in data.get("edges") or () for end in edge[:2]]
            rows = range(len(data.get("costs") or data.get("ring_costs") or ()))
            return Nodes([*(data.get("nodes") or rows), *ends])
        except (TypeError, KeyError):
            return Nodes([])

    def add(self, wish: Wish) -> Wish:
        self.wishes.append(wish)
        return wish

    def label(self, value: Any) -> Hashable:
        """Text may stand for a number, a number for its text, and a node's name for the node."""
        value = value.item() if _is_scalar(value) else value
        if value in self.nodes or isinstance(value, bool):
            return value  # type: ignore[no-any-return]
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if not isinstance(value, str | Integral):
            return value  # type: ignore[no-any-return]
        word = str(value)
        forms = (text.label(word), word, text.whole_label(word), f"{word}.0")
        known = next((form for form in forms if form in self.nodes), None)
        return self._document.aliases.get(word, forms[0]) if known is None else known

    def knows(self, value: Any) -> bool:
        label = self.label(value)
        return label in self.nodes or label in self._document.off_network

    def one(self, value: Any, is_customer: bool = True) -> Wish:
        """A pair, a Shapely point or "@longitude,latitude" is a position, unless it is a label."""
        if value not in self.nodes and (point := self._point(value)):
            return self.add(Wish(is_customer=is_customer, point=point))
        node = self.label(value)
        by_name = (
            isinstance(value, str) and value not in self.nodes and value in self._document.aliases
        )
        return self.add(Wish(node, is_customer, value if by_name else None))

    def many(self, value: Any, is_customer: bool = True) -> list[Any]:
        """Return wishes; or, for "all", the labels themselves."""
        value = getattr(value, "geoms", value)
        single = isinstance(value, str) or not isinstance(value, Iterable) or _is_scalar(value)
        given = [value] if single else list(value)
        words = [item for item in given if isinstance(item, str)]
        if len(given) == 1 and words == ["all"] and not self.knows("all"):
            return self._all()
        parts: list[Any] = []
        for item in given:
            split = isinstance(item, str) and not self.knows(item) and not item.startswith("@")
            parts += [part.strip() for part in item.split(",") if part.strip()] if split else [item]
        return [self.one(part, is_customer) for part in parts]

    def _all(self) -> list[Hashable]:
        """Return the nodes, without those that lie only on private streets or ferries."""
        document = self._document
        left_out = set(document.source.stand_ins)
        if document.edge_rows and (unlisted := Stopping.on(document).unlisted).any():
            ends = [edge[:2] for edge in document.data["edges"]]
            on_others = set(chain.from_iterable(compress(ends, ~unlisted)))
            left_out |= set(chain.from_iterable(ends)) - on_others
        return [node for node in self.nodes.labels if node not in left_out]

    def _point(self, value: Any) -> Point | None:
        if isinstance(value, str):
            if not value.startswith("@") or value.count(",") != 1:
                return None
            x, y = (text.number(word.strip(), "coordinate", None) for word in value[1:].split(","))
            return x, y
        if shape := shapes.shape_of(value, None) if shapes.is_shape(value) else None:
            return shapes.only_point(shape, None)
        is_list = isinstance(value, tuple | list | np.ndarray) and not _is_scalar(value)
        placed = self._document.data.get("coordinates") or self._document.source.places
        if is_list and len(value) == 2 and placed and all(isinstance(v, Real) for v in value):
            return float(value[0]), float(value[1])
        return None


def _is_scalar(value: Any) -> bool:
    return isinstance(value, np.generic | np.ndarray) and value.ndim == 0

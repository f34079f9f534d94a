"""Finding the edges that a user names: by their nodes, an id, an attribute or their position."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from functools import cached_property
from typing import Any

from ....base.errors import InputError, shown, suggestion
from ...document import Document
from ...formats.syntax import text
from ...formats.syntax.titles import key_of
from ..attributes import EDGE_IDS, WAY_IDS, word_of, words_in
from ..places import Places
from ..terrain import Terrain

POSITION = "position"


class EdgeFinder:
    """`twins` is the number of edges whose reverses were added after them."""

    def __init__(self, document: Document, places: Places, twins: int = 0) -> None:
        self._document = document
        self._places = places
        self._twins = twins
        self.terrain = Terrain(document)
        self.network = self.terrain.needed_network()
        self._by_value: dict[str, dict[str, list[int]]] = {}

    @cached_property
    def rows(self) -> list[tuple[Mapping[str, Any], list[int]]]:
        """The attributes of each row, way or link of the input, with its edges."""
        document = self._document
        edges = defaultdict(list)
        for edge, row in enumerate(document.edge_rows or ()):
            edges[row].append(edge)
        return [(document.attributes_of(own[0]), own) for own in edges.values()]

    @cached_property
    def titles(self) -> list[str]:
        return sorted({str(title) for attributes, _ in self.rows for title in attributes})

    def attribute(self, title: str) -> str:
        """Return an attribute's title as the network spells it."""
        if found := self._spelled(title):
            return found
        if not self.titles:
            raise InputError(f"the edges of this input have no attributes, such as {shown(title)}")
        hint = suggestion(title, self.titles)
        raise InputError(f"no edge has the attribute {shown(title)}; {hint}")

    def id_attribute(self, title: str | None) -> str:
        """Return what a column of ids is matched with; without a title, the network's own ids."""
        key = key_of(title or "")
        if key == POSITION:
            return POSITION
        kin: Collection[str] = (*EDGE_IDS, *WAY_IDS)
        if key in map(key_of, WAY_IDS):
            kin = WAY_IDS
        elif title and key not in map(key_of, EDGE_IDS):
            return self.attribute(title)
        if found := next(filter(None, map(self._spelled, (title or "", *kin))), None):
            return found
        fix = f"name each by its nodes 'u' and 'v', or by its {POSITION!r} in the file, from 0"
        raise InputError(f"the network's edges have no {'way ' * (kin is WAY_IDS)}ids; {fix}")

    def having(self, attribute: str, value: Any) -> list[int]:
        if attribute == POSITION:
            return self._at_position(text.whole_label(str(value)))
        if attribute not in self._by_value:
            index = self._by_value[attribute] = defaultdict(list)
            for attributes, edges in self.rows:
                for word in words_in(attributes.get(attribute)):
                    index[word] += edges
        return self._by_value[attribute].get(word_of(value), [])

    def from_to(self, tail: Any, head: Any) -> list[int]:
        """Return the edges that are listed from one node to another."""
        ends = self.label(tail), self.label(head)
        return self._by_ends.get(ends, []) if all(end in self.network.nodes for end in ends) else []

    def between(self, u: Any, v: Any, key: Any = None) -> list[int]:
        """A key picks one of a graph's parallel edges."""
        along = self.from_to(u, v)
        against = self.from_to(v, u)
        keys = self._document.source.edge_keys
        if key is None:
            return along + against

        def has_key(edge: int) -> bool:
            own = keys[edge] if keys else None
            given = own[2] if own and own[2:] else self._document.attributes_of(edge).get("key", 0)
            return word_of(given) == word_of(key)

        return list(filter(has_key, along)) or list(filter(has_key, against))

    def label(self, node: Any) -> Hashable:
        return self._places.label(node)

    def _spelled(self, title: str) -> str | None:
        alike = (own for own in self.titles if key_of(own) == key_of(title))
        return title if title in self.titles else next(alike, None)

    def _at_position(self, position: int | str) -> list[int]:
        if not isinstance(position, int) or not 0 <= position < (
            self._twins or len(self.network.tails)
        ):
            return []
        return [position, position + self._twins] if self._twins else [position]

    @cached_property
    def _by_ends(self) -> dict[tuple[Hashable, Hashable], list[int]]:
        """Each side of a barrier answers to the barrier's id."""
        stand_ins = self._document.source.stand_ins
        edges = defaultdict(list)
        labels = [stand_ins.get(label, label) for label in self.network.nodes.labels]
        ends = zip(self.network.tails.tolist(), self.network.heads.tolist(), strict=True)
        for edge, (u, v) in enumerate(ends):
            edges[labels[u], labels[v]].append(edge)
        return edges

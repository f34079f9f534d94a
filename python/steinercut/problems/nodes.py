"""Node labels as users give them, and the numbers 0..n-1 that stand for them inside."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from ..base.arrays import Ints, Reals
from ..base.errors import CheckError, InputError, Place, named, shown
from ..result import json_label
from . import fields as checked
from .fields import Fields


class Nodes:
    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.labels = list(dict.fromkeys(labels))
        self._index = dict(zip(self.labels, range(len(self.labels)), strict=True))
        # The names of the stops at a node, which messages give beside its label.
        self.captions: dict[Hashable, list[str]] = {}

    def __len__(self) -> int:
        return len(self.labels)

    def __contains__(self, label: Any) -> bool:
        try:
            # True equals 1, but is never meant as that node.
            return isinstance(self.labels[self._index[label]], bool) == isinstance(label, bool)
        except (KeyError, TypeError):
            return False

    def numbers(self, labels: Sequence[Hashable]) -> Ints:
        return np.fromiter(map(self._index.__getitem__, labels), np.int32, len(labels))

    def named(self, numbers: Iterable[int] | Ints) -> list[Hashable]:
        return [self.labels[number] for number in numbers]

    def described(self, noun: str, numbers: Iterable[int] | Ints) -> str:
        """Return "nodes 7, 12 ('Mill')"."""
        texts = []
        for label in self.named(numbers):
            names = ", ".join(map(shown, self.captions.get(label, ())))
            texts.append(f"{label} ({names})" if names else label)
        return named(noun, texts)

    def written(self, numbers: Iterable[int] | Ints) -> list[int | str]:
        return list(map(json_label, self.named(numbers)))

    def one(self, fields: Fields, key: str) -> int:
        return self._known(fields[key], (key,))

    def listed(self, fields: Fields, key: str) -> Ints:
        """Return the nodes under `key` in order, each once."""
        return np.array(list(dict.fromkeys(self.all_known(fields.items(key), (key,)))), np.int32)

    def table(self, fields: Fields, key: str, *names: str) -> dict[int, list[float]]:
        """Return the numbers in the records `[node, *names]` under `key`, by node."""
        labels, *columns = fields.columns(key, "node", *names)
        values = [checked.numbers(c, n, (key,)) for c, n in zip(columns, names, strict=True)]
        table: dict[int, list[float]] = {}
        for at, (node, *row) in enumerate(
            zip(self.all_known(labels, (key,)), *values, strict=True)
        ):
            if table.setdefault(node, row) != row:
                raise InputError(f"node {shown(labels[at])} is listed twice in {key}", (key, at))
        return table

    def places(self, fields: Fields) -> Reals:
        labels, *axes = fields.columns("coordinates", "node", "x", "y")
        nodes = self.all_known(labels, ("coordinates",))
        given = np.array(
            [checked.numbers(axis, "coordinate", ("coordinates",), signed=True) for axis in axes],
            dtype=float,
        ).T
        places = np.full((len(self), 2), np.nan)
        places[nodes] = given
        if len(clashes := np.flatnonzero((places[nodes] != given).any(axis=1))):
            at = int(clashes[0])
            raise InputError(f"node {shown(labels[at])} has two positions", ("coordinates", at))
        return places

    def records(self, table: Mapping[int, Sequence[float]]) -> list[list[Any]]:
        return [[json_label(self.labels[node]), *row] for node, row in table.items()]

    def claimed(self, labels: object) -> list[int]:
        """Return the numbers of the nodes that a result lists."""
        if not isinstance(labels, list | tuple):
            raise CheckError(f"expected a list of nodes, not {shown(labels)}")
        if (numbers := self._plain_numbers(labels)) is not None:
            return numbers
        if all(label in self for label in labels):
            return [self._index[label] for label in labels]
        as_written = Nodes(self.written(range(len(self))))
        for label in labels:
            if label not in as_written:
                raise CheckError(f"the instance has no node {shown(label)}")
        return as_written.claimed(labels)

    def all_known(self, labels: Sequence[Any], place: Place) -> list[int]:
        if (numbers := self._plain_numbers(labels)) is not None:
            return numbers
        return [self._known(label, (*place, position)) for position, label in enumerate(labels)]

    def _plain_numbers(self, labels: Sequence[Any]) -> list[int] | None:
        """Return None where a slower way must name an unknown label, or tell True from 1."""
        with suppress(KeyError, TypeError):
            numbers = list(map(self._index.__getitem__, labels))
            if bool not in map(type, chain(labels, self.named(numbers))):
                return numbers
        return None

    def _known(self, label: Any, place: Place) -> int:
        if label not in self:
            twin = next((known for known in self.labels if str(known) == str(label)), None)
            hint = "" if twin is None else f"; did you mean {shown(twin)}?"
            raise InputError(f"node {shown(label)} is not in the network{hint}", place)
        return self._index[label]


def matrix_nodes(fields: Fields, size: int) -> Nodes:
    """Return the labels of a matrix's rows, which are their numbers unless `nodes` is given."""
    labels = fields.items("nodes") if "nodes" in fields else range(size)
    nodes = Nodes(checked.labels(labels, ("nodes",)))
    if not len(labels) == len(nodes) == size:
        raise InputError(f"nodes must hold {size} different labels, one per row", ("nodes",))
    return nodes

"""The names of a model's rows and columns, which are made only if it is written to a file."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product

from ..base.arrays import Ints

# Gives a word for each position along an array, from a word for each node.
Axis = Callable[[Sequence[str]], Iterable[str]]


class Named:
    """An array of rows or columns. Each one's name is the stem, and a word from each axis."""

    def __init__(self, stem: str, *axes: Axis) -> None:
        self._stem = stem
        self._axes = axes

    def names(self, node_words: Sequence[str]) -> list[str]:
        words = product([self._stem], *(axis(node_words) for axis in self._axes))
        return list(map("_".join, words))


def numbered(count: int, noun: str = "") -> Axis:
    return lambda node_words: (f"{noun}{number}" for number in range(count))


def at_nodes(nodes: Ints, word: str = "at") -> Axis:
    return lambda node_words: (f"{word}_{node_words[node]}" for node in nodes)


def on_arcs(tails: Ints, heads: Ints) -> Axis:
    return lambda node_words: (
        f"arc{arc}_from_{node_words[tail]}_to_{node_words[head]}"
        for arc, (tail, head) in enumerate(zip(tails, heads, strict=True))
    )

"""The solver-neutral side of a branch-and-price."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from ..base.arrays import Reals
from .model import Model

# A group and one of the parts that its columns may have.
Part = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Column:
    """A column of no cost. Exactly one of each group is chosen; `entries` are by row."""

    group: int
    parts: tuple[int, ...]
    entries: dict[int, float]


class Master(Protocol):
    """Branching is on the model's own columns first, and then on whether a group has a part."""

    model: Model

    def first_columns(self) -> Iterator[Column]: ...

    def price(
        self, duals: Reals, branched: dict[Part, float], spare: Reals
    ) -> list[tuple[Column, float]]:
        """Return columns with their reduced costs, among them the least of each group.

        `spare` is the reduced cost of each of the model's own columns that is zero. The master may
        use it up, and so price with other duals that are just as good.
        """

    def offer(self, values: list[tuple[Column, float]]) -> None:
        """Try to make a solution from the columns in use; it must succeed if they are whole."""

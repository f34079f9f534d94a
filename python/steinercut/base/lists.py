"""Many short lists of whole numbers in two arrays, so that no Python loop has to visit each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Flags, Ints, Reals, matches


@dataclass(frozen=True)
class Lists:
    """List k is `items[starts[k] : starts[k + 1]]`, as a row of a CSR matrix is."""

    starts: Ints
    items: Ints

    @staticmethod
    def of(lists: Iterable[Sequence[int] | Ints]) -> "Lists":
        given = list(lists)
        items = np.fromiter(chain.from_iterable(given), dtype=int)
        return Lists(np.array([0, *accumulate(map(len, given))]), items)

    @staticmethod
    def singles(items: ArrayLike) -> "Lists":
        """Return a list of one for each item."""
        array = np.asarray(items, dtype=int)
        return Lists(np.arange(len(array) + 1), array)

    @staticmethod
    def empty(count: int) -> "Lists":
        return Lists(np.zeros(count + 1, dtype=int), np.zeros(0, dtype=int))

    @staticmethod
    def gathered(owners: Ints, items: Ints, count: int) -> "Lists":
        """Put each item into the list that its owner names, in the order given."""
        order = owners.argsort(kind="stable")
        return Lists(owners[order].searchsorted(np.arange(count + 1)), items[order])

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, number: int) -> Ints:
        return self.items[self.starts[number] : self.starts[number + 1]]

    def __iter__(self) -> Iterator[Ints]:
        return (self.items[first:end] for first, end in pairwise(self.starts.tolist()))

    def __add__(self, more: "Lists") -> "Lists":
        starts = np.concatenate([self.starts, len(self.items) + more.starts[1:]])
        return Lists(starts, np.concatenate([self.items, more.items]))

    @cached_property
    def sizes(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    @cached_property
    def owners(self) -> Ints:
        """The list that each item is in."""
        return np.arange(len(self)).repeat(self.sizes)

    @property
    def firsts(self) -> Ints:
        """The first item of each list that has any."""
        return self.items[self.starts[:-1][self.sizes > 0]]

    @property
    def arrays(self) -> tuple[Ints, Ints]:
        """The form that the core takes."""
        return self.starts, self.items

    def take(self, chosen: Ints | Flags) -> "Lists":
        """Return some of the lists, in the order chosen."""
        sizes = self.sizes[chosen]
        starts = _sums_before(sizes)
        shifts = (self.starts[:-1][chosen] - starts[:-1]).repeat(sizes)
        return Lists(starts, self.items[shifts + np.arange(len(shifts))])

    def keeping(self, is_kept: Flags) -> "Lists":
        """Return all lists, with only the marked items."""
        return Lists(_sums_before(is_kept)[self.starts], self.items[is_kept])

    def merged(self, other: "Lists") -> "Lists":
        """Return each list followed by the other's list of the same number."""
        owners = np.append(self.owners, other.owners)
        return Lists.gathered(owners, np.append(self.items, other.items), len(self))

    def renamed(self, name_of: Ints) -> "Lists":
        return Lists(self.starts, name_of[self.items])

    def copies_in(self, originals: Ints) -> "Lists":
        """Replace each item by all positions at which `originals` holds it."""
        place, copies = matches(self.items, originals)
        return Lists(np.searchsorted(place, self.starts), copies)

    def distinct(self) -> "Lists":
        """Return each list sorted, and without repeats."""
        span = int(self.items.max(initial=0)) + 1
        owners, items = np.divmod(np.unique(self.owners * span + self.items), span)
        return Lists.gathered(owners, items, len(self))

    def count(self, is_marked: Flags) -> Ints:
        """Return how many of each list's items are marked."""
        return np.bincount(self.owners[is_marked], minlength=len(self))

    def least(self, values: Reals) -> Reals:
        """Return the least of each list's values, which go by item. No list is empty."""
        return np.minimum.reduceat(values, self.starts[:-1], axis=-1)

    def best(self, *keys: Reals | Ints) -> Ints:
        """Return the item of least keys from each list that has any. The first key counts most."""
        order = np.lexsort((*reversed(keys), self.owners))
        return Lists(self.starts, self.items[order]).firsts


def _sums_before(counts: Ints | Flags) -> Ints:
    """Return the sum of the counts before each, and then that of all."""
    sums = np.zeros(len(counts) + 1, dtype=int)
    counts.cumsum(out=sums[1:])
    return sums

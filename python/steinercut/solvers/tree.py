"""Our one search tree. It is handed its columns and its branching as parts.

It keeps the open nodes, shares them among threads, and passes their least bound to the search.
What a node is, it leaves to the parts. `listed_columns.py` has those for a model whose columns are
all known in advance.
"""

import heapq
import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ..base.run import Run
from ..base.search import Search

Node = TypeVar("Node")

# A dive ends when it has closed this share of the gap, so that the least bound rises as well.
DEEPEST_DIVE = 0.2


@dataclass(frozen=True)
class Parts(Generic[Node]):
    """What one thread works with. The two share an LP, and offer the search its solutions."""

    # Solves a node's LP, given its parent's bound, with whatever columns and cuts it wants. Returns
    # a bound that holds for all columns, whether they are in the LP or not.
    columns: Callable[[Node, float], float]
    # Splits the node that was just solved into nodes that hold all its better solutions, with the
    # most promising first. Returns none if it cannot, and the node's bound then stays open.
    branching: Callable[[Node], Sequence[Node]]


def search_tree(
    root: Node,
    bound: float,
    parts: Sequence[Parts[Node]],
    dives: bool,
    search: Search[Any],
    run: Run,
) -> None:
    """Improve the search until it is finished or the time is up, with a thread for each `parts`.

    If it `dives`, a child of nearly the least bound follows its parent at once, which saves pivots.
    Otherwise the node of least bound is always next.
    """
    tree = _Tree(_Open(bound, root), dives, search, run)
    with ThreadPoolExecutor(len(parts)) as pool:
        helpers = [pool.submit(tree.work, own) for own in parts[1:]]
        tree.work(parts[0])
        for helper in helpers:
            helper.result()


@dataclass(order=True)
class _Open:
    bound: float
    node: Any = field(compare=False)


class _Tree:
    def __init__(self, root: _Open, dives: bool, search: Search[Any], run: Run) -> None:
        self._search = search
        self._run = run
        self._dives = dives
        # A heap.
        self._waiting = [root]
        # The bound of the node that each thread is at.
        self._in_hand: dict[int, float] = {}
        # The least bound of a node that could not be settled.
        self._abandoned = math.inf
        self._failed = False
        self._changed = threading.Condition()

    def work(self, parts: Parts[Any]) -> None:
        try:
            children: list[_Open] = []
            while taken := self._next(children):
                children = self._expand(taken, parts)
        except BaseException:
            with self._changed:
                self._failed = True
                self._changed.notify_all()
            raise

    def _next(self, children: list[_Open]) -> _Open | None:
        thread = threading.get_ident()
        with self._changed:
            self._in_hand.pop(thread, None)
            taken = children.pop(0) if children and self._may_follow(children[0]) else None
            for child in children:
                heapq.heappush(self._waiting, child)
            self._changed.notify_all()
            while not (taken or self._waiting or self._failed) and self._in_hand:
                self._changed.wait()
            if self._failed:
                return None
            if not taken and self._waiting:
                taken = heapq.heappop(self._waiting)
            open_bounds = [other.bound for other in (taken, *self._waiting[:1]) if other]
            self._search.raise_bound(min([self._abandoned, *open_bounds, *self._in_hand.values()]))
            if taken and (self._search.finished or self._run.expired()):
                # Another thread may still report a bound.
                self._abandoned = min(self._abandoned, taken.bound)
            elif taken:
                self._in_hand[thread] = taken.bound
                self._run.tree_nodes += 1
                return taken
            return None

    def _may_follow(self, child: _Open) -> bool:
        least = self._waiting[0].bound if self._waiting else child.bound
        return self._dives and child.bound - least <= DEEPEST_DIVE * (self._search.cost - least)

    def _expand(self, taken: _Open, parts: Parts[Any]) -> list[_Open]:
        bound = max(taken.bound, parts.columns(taken.node, taken.bound))
        if bound > self._search.cutoff or bound == math.inf:
            return []
        children = parts.branching(taken.node)
        if not children:
            with self._changed:
                self._abandoned = min(self._abandoned, bound)
        return [_Open(bound, child) for child in children]

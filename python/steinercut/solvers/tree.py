"""A small search tree over the cutting loop, for models whose whole columns are all 0 or 1.

Cuts hold everywhere, so a node is only the bounds of its columns and of some cuts' slacks. It is
dropped by a bound worked out from the duals, never on the LP solver's word.
"""

import heapq
import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from .._arrays import Reals
from .cut_and_price import Stall
from .node_loop import NodeLoop, SlackChoice
from .row_sources import CutSource
from .strong_branching import StrongBranching

# Each thread has a copy of the LP, and they share the interpreter between their calls into C++.
MOST_THREADS = 8


@dataclass(frozen=True)
class Branching:
    """`separate` finds a cut at each whole point that is no solution, and offers any other."""

    separate: Callable[[Reals], CutSource]
    stall: Stall
    # Up to so many single cuts whose slack, whole in every solution, lies between 0 and 1 here.
    cuts_to_split: Callable[[Reals, int], list[CutSource]]
    # Is called at each node that its cuts leave open, while the LP holds its optimum.
    heuristic: Callable[[], None] | None = None


@dataclass(order=True)
class _Node:
    bound: float
    # The bounds of the columns, a bit each.
    lower: bytes = field(compare=False)
    upper: bytes = field(compare=False)
    choices: tuple[SlackChoice, ...] = field(compare=False)

    @staticmethod
    def of(bound: float, lower: Reals, upper: Reals, choices: tuple[SlackChoice, ...]) -> "_Node":
        least, most = (np.packbits(side > 0).tobytes() for side in (lower, upper))
        return _Node(bound, least, most, choices)

    def bounds(self, at_root: Reals) -> tuple[Reals, Reals]:
        """Each bound is zero, or the column's upper bound at the root."""
        lower, upper = (
            np.unpackbits(np.frombuffer(side, np.uint8), count=len(at_root)) * at_root
            for side in (self.lower, self.upper)
        )
        return lower, upper


def search_tree(root: NodeLoop, branching_for: Callable[[NodeLoop], Branching]) -> None:
    """Improve the root's search until it is finished or the time is up.

    Each of the run's threads gets a copy of the LP, and a `Branching` for that copy.
    """
    root.run.leave_root()
    tree = _Tree(root)
    threads = min(root.run.threads, MOST_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        copies = [root.copy() for _ in range(1, threads)]
        own, *others = map(branching_for, [root, *copies])
        helpers = [
            pool.submit(tree.work_and_close, *pair) for pair in zip(copies, others, strict=True)
        ]
        tree.work(root, own)
        for helper in helpers:
            helper.result()


class _Tree:
    def __init__(self, root: NodeLoop) -> None:
        self._search, self._run = root.search, root.run
        self._root_upper = root.upper
        self._chooser = StrongBranching(len(root.upper), root.run)
        self._waiting = [_Node.of(root.bound, root.lower, root.upper, ())]
        # The bound of the node that each thread is at, by its LP.
        self._in_hand: dict[NodeLoop, float] = {}
        # The least bound of a node that the LP solver could not settle.
        self._abandoned = math.inf
        self._failed = False
        self._changed = threading.Condition()

    def work_and_close(self, lp: NodeLoop, branching: Branching) -> None:
        with closing(lp):
            self.work(lp, branching)

    def work(self, lp: NodeLoop, branching: Branching) -> None:
        """Dive from the node of least bound, since the LP needs few pivots from parent to child."""
        try:
            children: list[_Node] = []
            while node := self._next_node(lp, children):
                children = self._expand(node, lp, branching)
        except BaseException:
            with self._changed:
                self._failed = True
                self._changed.notify_all()
            raise

    def _next_node(self, lp: NodeLoop, children: list[_Node]) -> _Node | None:
        search = self._search
        with self._changed:
            self._in_hand.pop(lp, None)
            for child in children:
                heapq.heappush(self._waiting, child)
            self._changed.notify_all()
            while not self._waiting and self._in_hand and not self._failed:
                self._changed.wait()
            if self._failed:
                return None
            first = [node.bound for node in self._waiting[:1]]
            search.raise_bound(min([self._abandoned, *first, *self._in_hand.values()]))
            if search.finished or self._run.expired() or not self._waiting:
                return None
            node = children[0] if children else self._waiting[0]
            self._waiting = [other for other in self._waiting if other is not node]
            heapq.heapify(self._waiting)
            self._in_hand[lp] = node.bound
            self._run.tree_nodes += 1
            return node

    def _expand(self, node: _Node, lp: NodeLoop, branching: Branching) -> list[_Node]:
        """Return the nodes that hold what is left of this one, the most promising first."""
        lp.restrict(*node.bounds(self._root_upper), node.choices, node.bound)
        solved = lp.tighten(branching.separate, branching.stall)
        if solved and lp.is_open and branching.heuristic:
            branching.heuristic()
        if lp.bound > self._search.cutoff:
            return []
        if self._run.expired():
            return [_Node.of(lp.bound, lp.lower, lp.upper, node.choices)]
        if not solved or not len(lp.free_columns()):
            with self._changed:
                self._abandoned = min(self._abandoned, lp.bound)
            return []
        with self._run.timed("branching"):
            cuts = branching.cuts_to_split(lp.point, self._chooser.settings.cuts)
            split = self._chooser.choose(lp, cuts)
        children = []
        for side in split.sides:
            lower, upper, choices = lp.lower.copy(), lp.upper.copy(), node.choices
            if isinstance(split.on, int):
                lower[split.on] = upper[split.on] = side
            else:
                choices += (SlackChoice(split.on, tight=side == 0),)
            children.append(_Node.of(lp.bound, lower, upper, choices))
        return children

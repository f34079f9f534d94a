"""Our one search tree. It is handed its columns as an LP, and its cuts and splits as a `Branching`.

A node is dropped by a bound that is worked out from the duals, never on the LP solver's word. So a
gap is left in time only where the duals are too rough to prove a bound.
"""

import heapq
import math
import threading
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Reals
from .cut_and_price import Stall
from .node_loop import NodeLoop, SlackChoice
from .row_sources import CutSource
from .strong_branching import Step, StrongBranching, Trials

# Each thread has a copy of the LP, and they share the interpreter between their calls into C++.
MOST_THREADS = 8


@dataclass(frozen=True)
class Branching:
    """`separate` finds a cut at each whole point that is no solution, and offers any other."""

    separate: Callable[[Reals], CutSource]
    stall: Stall
    # Up to so many single cuts whose slack, whole in every solution, lies between 0 and 1 here.
    cuts_to_split: Callable[[Reals, int], list[CutSource]] = lambda point, most: []
    # Is called at each node that its cuts leave open, while the LP holds its optimum.
    heuristic: Callable[[], None] | None = None


@dataclass(frozen=True)
class Strategy:
    trials: Trials
    # Whether a child follows its parent at once, which saves pivots. Otherwise the node of least
    # bound is next, and what a split has gained there helps to rank later ones.
    dives: bool
    most_threads: int = MOST_THREADS


@dataclass(order=True)
class _Node:
    bound: float
    # The bounds of the parent's columns, packed, and the step that leads here from there.
    limits: bytes = field(compare=False)
    step: Step | None = field(default=None, compare=False)
    choices: tuple[SlackChoice, ...] = field(default=(), compare=False)
    checkpoint: object = field(default=None, compare=False)

    def enter(self, lp: NodeLoop) -> None:
        lower, upper = np.frombuffer(zlib.decompress(self.limits)).reshape(2, -1).copy()
        if self.step and isinstance(self.step.on, int):
            (upper, lower)[self.step.side][self.step.on] = self.step.new_bound
        lp.resume(self.checkpoint)
        lp.restrict(lower, upper, self.choices, self.bound)


def _limits_of(lp: NodeLoop) -> bytes:
    return zlib.compress(np.concatenate([lp.lower, lp.upper]).tobytes(), level=1)


def search_tree(
    root: NodeLoop, branching_for: Callable[[NodeLoop], Branching], strategy: Strategy
) -> None:
    """Improve the root's search until it is finished or the time is up.

    Each of the run's threads gets a copy of the LP, and a `Branching` for that copy.
    """
    root.run.leave_root()
    tree = _Tree(root, strategy)
    threads = min(root.run.threads, strategy.most_threads)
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
    def __init__(self, root: NodeLoop, strategy: Strategy) -> None:
        self._search = root.search
        self._run = root.run
        self._strategy = strategy
        self._chooser = StrongBranching(len(root.upper), strategy.trials)
        # A heap.
        self._waiting = [_Node(root.bound, _limits_of(root))]
        # The bound of the node that each thread is at, by its LP.
        self._in_hand: dict[NodeLoop, float] = {}
        # The least bound of a node that could not be settled.
        self._abandoned = math.inf
        self._failed = False
        self._changed = threading.Condition()

    def work_and_close(self, lp: NodeLoop, branching: Branching) -> None:
        with closing(lp):
            self.work(lp, branching)

    def work(self, lp: NodeLoop, branching: Branching) -> None:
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
        with self._changed:
            self._in_hand.pop(lp, None)
            node = children.pop(0) if children and self._strategy.dives else None
            for child in children:
                heapq.heappush(self._waiting, child)
            self._changed.notify_all()
            while not (node or self._waiting or self._failed) and self._in_hand:
                self._changed.wait()
            if self._failed:
                return None
            if not node and self._waiting:
                node = heapq.heappop(self._waiting)
            open_bounds = [other.bound for other in (node, *self._waiting[:1]) if other]
            self._search.raise_bound(min([self._abandoned, *open_bounds, *self._in_hand.values()]))
            if node and (self._search.finished or self._run.expired()):
                # Another thread may still report a bound.
                self._abandoned = min(self._abandoned, node.bound)
            elif node:
                self._in_hand[lp] = node.bound
                self._run.tree_nodes += 1
                return node
            return None

    def _expand(self, node: _Node, lp: NodeLoop, branching: Branching) -> list[_Node]:
        """Return the nodes that hold what is left of this one, the most promising first."""
        node.enter(lp)
        solved = lp.tighten(branching.separate, branching.stall)
        if node.step and not self._strategy.dives:
            self._chooser.record(node.step, min(lp.bound, self._search.cost) - node.bound)
        if solved and lp.is_open and branching.heuristic:
            branching.heuristic()
        if lp.bound > self._search.cutoff:
            return []
        if not (solved and lp.is_open and len(lp.free_columns())):
            with self._changed:
                self._abandoned = min(self._abandoned, lp.bound)
            return []
        with self._run.timed("branching"):
            checkpoint = lp.checkpoint()
            cuts = branching.cuts_to_split(lp.point, self._strategy.trials.cuts)
            steps = self._chooser.choose(lp, cuts)
            limits = _limits_of(lp)
        return [
            _Node(lp.bound, limits, step, node.choices + _choice_of(step), checkpoint)
            for step in steps
        ]


def _choice_of(step: Step) -> tuple[SlackChoice, ...]:
    return () if isinstance(step.on, int) else (SlackChoice(step.on, tight=step.side == 0),)

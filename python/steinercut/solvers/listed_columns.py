"""The tree's parts for a model whose columns are all listed, and are priced from that list.

A node is dropped by a bound that is worked out from the duals, never on the LP solver's word. So a
gap is left in time only where the duals are too rough to prove a bound.
"""

import zlib
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Reals
from .cut_and_price import Stall
from .node_loop import Checkpoint, NodeLoop, SlackChoice
from .row_sources import CutSource
from .strong_branching import Step, StrongBranching, Trials
from .tree import Parts, search_tree

# Each thread has a copy of the LP, and they share the interpreter between their calls into C++.
MOST_THREADS = 8


@dataclass(frozen=True)
class NodeWork:
    """`separate` finds a cut at each whole point that is no solution, and offers any other."""

    separate: Callable[[Reals], CutSource]
    stall: Stall | None
    # Up to so many single cuts whose slack, whole in every solution, lies between 0 and 1 here.
    cuts_to_split: Callable[[Reals, int], list[CutSource]] = lambda point, most: []
    # Is called at each node that its cuts leave open, while the LP holds its optimum.
    heuristic: Callable[[], None] | None = None


@dataclass(frozen=True)
class Strategy:
    trials: Trials
    # Without dives, what a split has gained at a node helps to rank later ones.
    dives: bool


def branch_on_listed_columns(
    root: NodeLoop, work_for: Callable[[NodeLoop], NodeWork], strategy: Strategy
) -> None:
    """Each of the run's threads gets a copy of the LP, and a `NodeWork` for that copy."""
    chooser = StrongBranching(len(root.upper), strategy.trials)
    threads = min(root.run.threads, MOST_THREADS)
    with ExitStack() as stack:
        copies = [stack.enter_context(closing(root.copy())) for _ in range(1, threads)]
        workers = [_Worker(lp, work_for(lp), chooser, strategy) for lp in (root, *copies)]
        parts = [Parts(worker.solve, worker.split) for worker in workers]
        first = _Node(_limits_of(root))
        root.run.leave_root()
        search_tree(first, root.bound, parts, strategy.dives, root.search, root.run)


@dataclass(frozen=True)
class _Node:
    # The bounds of the parent's columns, packed, and the step that leads here from there.
    limits: bytes
    step: Step | None = None
    choices: tuple[SlackChoice, ...] = ()
    checkpoint: Checkpoint | None = None


@dataclass
class _Worker:
    lp: NodeLoop
    work: NodeWork
    chooser: StrongBranching
    strategy: Strategy
    is_at_optimum: bool = False

    def solve(self, node: _Node, parent_bound: float) -> float:
        lp = self.lp
        lower, upper = np.frombuffer(zlib.decompress(node.limits)).reshape(2, -1).copy()
        if node.step and isinstance(node.step.on, int):
            moved = lower if node.step.side else upper
            moved[node.step.on] = node.step.new_bound
        lp.resume(node.checkpoint)
        lp.restrict(lower, upper, node.choices, parent_bound)
        self.is_at_optimum = lp.tighten(self.work.separate, self.work.stall)
        if node.step and not self.strategy.dives:
            self.chooser.record(node.step, min(lp.bound, lp.search.cost) - parent_bound)
        if self.is_at_optimum and lp.is_open and self.work.heuristic:
            self.work.heuristic()
        return lp.bound

    def split(self, node: _Node) -> list[_Node]:
        lp = self.lp
        if not (self.is_at_optimum and lp.is_open and len(lp.free_columns())):
            return []
        with lp.run.timed("branching"):
            checkpoint = lp.checkpoint()
            cuts = self.work.cuts_to_split(lp.point, self.strategy.trials.cuts)
            steps = self.chooser.choose(lp, cuts)
            limits = _limits_of(lp)
        return [_Node(limits, step, node.choices + _choice_of(step), checkpoint) for step in steps]


def _limits_of(lp: NodeLoop) -> bytes:
    return zlib.compress(np.concatenate([lp.lower, lp.upper]).tobytes(), level=1)


def _choice_of(step: Step) -> tuple[SlackChoice, ...]:
    return () if isinstance(step.on, int) else (SlackChoice(step.on, tight=step.side == 0),)

"""What one call of `solve` shares among its parts: options, the clock, progress and statistics."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NoReturn, TypeVar

from .. import _core

# How long after the time limit the work may go on that any routes depend on.
GRACE_SECONDS = 0.5
# Building a model and loading it into a solver takes about this long for each coefficient.
SECONDS_PER_ENTRY = 5e-7
# Steps of the history closer than this share of the time so far merge, so that it stays short.
HISTORY_STEP = 0.01
TOO_MUCH_MEMORY = "a proof would need more than 2 GB of memory"

Found = TypeVar("Found", bound=Sized)


class Ingredient(Enum):
    """A part of `auto` that tests and benchmarks can leave out, to see what it does."""

    ANNEALING = "annealing"
    CAPACITY_CUTS = "capacity cuts"
    CLOSURE = "closure"
    COMBS = "combs"
    CUT_AGEING = "cut ageing"
    DESIGN_CUTS = "design cuts"
    DYNAMIC_PROGRAM = "dynamic program"
    ENUMERATION = "enumeration"
    GROWING_NEIGHBOURHOODS = "growing neighbourhoods"
    LABELLING = "labelling"
    LOCAL_SEARCH = "local search"
    LISTED_ROUTES = "listed routes"
    LIBRARY_SEARCH = "library search"
    ODD_HOLES = "odd holes"
    OWN_TREE = "own tree"
    PRICING = "pricing"
    PROJECTION = "projection"
    RANK_ONE_CUTS = "rank-1 cuts"
    REDUCED_COST_FIXING = "reduced-cost fixing"
    REDUCTIONS = "reductions"
    ZERO_HALF_CUTS = "zero-half cuts"


@dataclass(frozen=True)
class Progress:
    """The state of a solve, in the instance's units.

    Attributes:
        seconds: The time since the solve began.
        bound: The proven bound, or None if there is none yet.
        best: The value of the best solution, or None if there is none yet.
    """

    seconds: float
    bound: float | None
    best: float | None

    @property
    def gap(self) -> float | None:
        """The distance between bound and best, as a share of the larger; None without both."""
        if self.bound is None or self.best is None:
            return None
        return abs(self.best - self.bound) / (max(abs(self.best), abs(self.bound)) or 1)


@dataclass
class Run:
    solver: str = "auto"
    time_limit: float = math.inf
    threads: int = 1
    seed: int = 0
    verbose: bool = False
    # The solve stops once the proven gap is at most this share.
    gap: float = 0
    without: frozenset[Ingredient] = frozenset()

    history: list[Progress] = field(default_factory=list, init=False)
    solvers_used: set[str] = field(default_factory=set, init=False)
    interrupted: bool = field(default=False, init=False)
    close_enough: bool = field(default=False, init=False)
    # Why a part of the solve was not begun.
    gave_up: str | None = field(default=None, init=False)
    # The seconds before the time limit at which the search ends.
    kept_back: float = field(default=0, init=False)
    tree_nodes: int = field(default=0, init=False)
    root: Progress | None = field(default=None, init=False)
    cuts: dict[str, int] = field(default_factory=dict, init=False)
    root_cuts: dict[str, int] = field(default_factory=dict, init=False)
    separation_seconds: dict[str, float] = field(default_factory=dict, init=False)
    phase_seconds: dict[str, float] = field(default_factory=dict, init=False)
    steps: dict[str, int] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.without = frozenset(map(Ingredient, self.without))
        self.deadline = _core.Deadline(self.time_limit)
        self.last_chance = self.deadline.extended(GRACE_SECONDS)
        self._lock = threading.Lock()

    def part(self, share: float) -> "Run":
        """Return a run with statistics of its own, and a share of the time that is left."""
        other = Run(self.solver, self.time_limit, self.threads, self.seed, without=self.without)
        left = self.deadline.remaining()
        other.deadline = self.deadline.extended((share - 1) * left if 0 < left < math.inf else 0)
        other.last_chance = other.deadline.extended(GRACE_SECONDS)
        return other

    def keep_back(self, seconds: float) -> None:
        """End the search so much earlier, to leave time for the result."""
        self.kept_back += seconds
        self.deadline = self.deadline.extended(-seconds)

    def uses(self, ingredient: Ingredient) -> bool:
        return Ingredient(ingredient) not in self.without

    def interrupt(self) -> None:
        self.interrupted = True
        self.deadline.cancel()

    def expired(self) -> bool:
        return self.deadline.expired()

    def can_afford(self, entries: float) -> bool:
        """Whether there is time to build a model with so many coefficients.

        Array operations cannot be cut short, so one that would overrun must not begin.
        """
        return not self.expired() and entries * SECONDS_PER_ENTRY <= self.last_chance.remaining()

    def afford(self, entries: float) -> None:
        """Raise OutOfTime unless it `can_afford` them."""
        if not self.can_afford(entries):
            self.give_up("the time limit is too short for a model of this size")

    def give_up(self, reason: str) -> NoReturn:
        """End the search as if the time were up."""
        self.gave_up = reason
        raise _core.OutOfTime

    def progress(self) -> Progress:
        last = self.history[-1] if self.history else Progress(0, None, None)
        return Progress(self.deadline.elapsed(), last.bound, last.best)

    def report(self, bound: float, best: float) -> None:
        now = Progress(
            self.deadline.elapsed(), *(v if math.isfinite(v) else None for v in (bound, best))
        )
        with self._lock:
            if (
                len(self.history) > 1
                and now.seconds < (1 + HISTORY_STEP) * self.history[-2].seconds
            ):
                self.history[-1] = now
            else:
                self.history.append(now)
        if self.gap and now.gap is not None and 0 < now.gap <= self.gap and not self.expired():
            self.close_enough = True
            self.deadline.cancel()

    def leave_root(self) -> None:
        """Note the bound reached before any branching."""
        self.root = self.root or self.progress()

    def count_cuts(self, family: str, count: int, seconds: float) -> None:
        with self._lock:
            self.cuts[family] = self.cuts.get(family, 0) + count
            if self.root is None:
                self.root_cuts[family] = self.cuts[family]
            self.separation_seconds[family] = self.separation_seconds.get(family, 0) + seconds

    def counted(self, family: str, find: Callable[[], Found]) -> Found:
        """Run a search for cuts, and count them and its time."""
        began = time.perf_counter()
        found = find()
        self.count_cuts(family, len(found), time.perf_counter() - began)
        return found

    def count_step(self, step: str, count: int = 1) -> None:
        with self._lock:
            self.steps[step] = self.steps.get(step, 0) + count

    @contextmanager
    def timed(self, phase: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            with self._lock:
                spent = time.perf_counter() - start
                self.phase_seconds[phase] = self.phase_seconds.get(phase, 0) + spent

    def stats(self, method: str) -> dict[str, Any]:
        root = self.root or self.progress()
        return {
            "solver": "+".join(sorted(self.solvers_used)) or None,
            "method": method,
            "seconds": self.deadline.elapsed(),
            "root_bound": root.bound,
            "root_seconds": root.seconds,
            "nodes": self.tree_nodes,
            "cuts": dict(self.cuts),
            "root_cuts": dict(self.root_cuts),
            "separation_seconds": dict(self.separation_seconds),
            "phase_seconds": dict(self.phase_seconds),
            "steps": dict(self.steps),
            "history": [[step.seconds, step.bound, step.best] for step in self.history],
        }

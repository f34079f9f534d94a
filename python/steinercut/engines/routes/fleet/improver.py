"""The search for better plans, in turns with the proof or on its own."""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property

from ....base.run import Ingredient, Run
from ...obstacles.fleet import Prospects
from . import annealing, library, partition, pyvrp_model
from .effort import Effort
from .plans import Plans
from .stations import Route

_FIRST_STEPS_PER_JOB = 40
_STEPS_PER_JOB = 60
_HOT_STEPS_PER_JOB = 600
_GROWTH = 1.25
# A step of our own search takes about this long, and one of PyVRP's as long as so many of ours.
_SECONDS_PER_STEP = 2e-5
_STEPS_PER_LIBRARY_STEP = 25
# Turns take this share of the proof's time, or the second one after so many turns without a gain.
_USUAL_SHARE = 0.4
_IDLE_SHARE = 0.15
_IDLE_TURNS = 4
# With a wider gap than this, a proof is far off, and the plan matters as much as the bound.
_WIDE_GAP = 0.012
_WIDE_FACTOR = 2.5
# Each cycle of turns ends with one for PyVRP and one for set partitioning.
_TURNS_PER_CYCLE = 6
LONG_PATIENCE = 0.5
_MOST_JOBS_FOR_LIBRARY = 200


class Improver:
    def __init__(self, plans: Plans, prospects: Prospects, run: Run) -> None:
        self.plans = plans
        self._search = plans.search
        self._prospects = prospects
        self._run = run
        stations = plans.stations
        self._annealing = annealing.Annealing(plans, stations.dearest_plan, run)
        self._count = len(stations.prizes)
        self._is_on = run.uses(Ingredient.LOCAL_SEARCH)
        self._steps: float = _STEPS_PER_JOB * self._count
        self._turns = 0
        self._idle_turns = 0
        self._seconds = 0.0
        # Only one thread searches at a time. The others leave it their latest routes.
        self._busy = threading.Lock()
        self._hint: list[Route] = []

    def first_plan(self) -> None:
        if self._is_on:
            self._annealing.start_from([])
            steps = min(5 * self._count, 2000)
            self._annealing.cool(annealing.MILD, Effort(self._run, 0.03, steps, is_patient=False))

    def warm_up(self) -> None:
        if self._is_on:
            steps = _FIRST_STEPS_PER_JOB * self._count
            self._annealing.cool(annealing.WARM, Effort(self._run, 0.1, steps, is_patient=False))

    def take_turn(self, proof_seconds: float, rounded: Callable[[], list[Route]]) -> None:
        """Search for a while, if the proof has had its share. It offers `rounded` as a start.

        Without a time limit, the seconds are estimated from the work, so that runs repeat.
        """
        if not self._is_on:
            return
        if self._busy.locked():
            self._hint = self._hint or rounded()
            return
        if self._run.time_limit < math.inf:
            proof_seconds = self._run.deadline.elapsed() - self._seconds
        planned = self._steps * _SECONDS_PER_STEP
        if self._seconds + planned <= self._share() * proof_seconds and self._busy.acquire(False):
            try:
                self._hint = rounded()
                self._turn(lambda: False)
            finally:
                self._busy.release()

    @contextmanager
    def beside(self, is_over: Callable[[], bool], share: float) -> Iterator[None]:
        """Search on a thread of its own, until this is left or `is_over`.

        One long search gets that share of the time first.
        """
        is_left = threading.Event()

        def should_stop() -> bool:
            return is_left.is_set() or is_over() or self._search.finished or self._run.expired()

        def search() -> None:
            with self._busy:
                if share:
                    self.improve(share, LONG_PATIENCE, should_stop)
                while self._is_on and not should_stop():
                    self._turn(should_stop)

        with ThreadPoolExecutor(1) as pool:
            helper = pool.submit(search)
            try:
                yield
            finally:
                is_left.set()
                helper.result()

    def improve(
        self, share: float, patience: float, should_stop: Callable[[], bool] = lambda: False
    ) -> None:
        """PyVRP gets the time for what it can state, and our own search the time for the rest."""
        if not self._is_on or self._search.finished:
            return
        run = self._run
        began = run.deadline.elapsed()
        steps = patience * (2000 + 60 * self._count)
        left = share
        if self._may_use_library():
            model = self._library_model()
            own = share * _library_share(model, self._count)
            self._run_library(model, Effort(run, own, steps, should_stop=should_stop))
            del model
            left = (share - own) / (1 - own)
        effort = Effort(run, left, 10 * steps, should_stop=should_stop)
        if self._suits_library:
            self._annealing.cool(self._heat_for(effort), effort)
        else:
            self._cool_again_and_again(effort)
        self._count_time(began, 20 * steps)

    def finish(self) -> None:
        """Put the routes that were seen together, and polish the result."""
        run = self._run
        if not self._search.finished:
            partition.recombine(self.plans, Effort(run, 0.7, 100), run)
        if not (self._search.finished or run.expired() or self._search.solution is None):
            self._annealing.start_from(self._search.best)
            self._annealing.cool(annealing.MILD, Effort(run, 1, 20 * self._count))

    def _heat_for(self, effort: Effort) -> float:
        """Only a hot search changes how many vehicles go to a far district, and it needs time.

        A smaller fleet's plan comes from PyVRP, and is worth keeping.
        """
        has_time = effort.expected_steps(_SECONDS_PER_STEP) >= _HOT_STEPS_PER_JOB * self._count
        is_large = self._count > _MOST_JOBS_FOR_LIBRARY
        return annealing.MOLTEN if is_large and has_time else annealing.WARM

    def _share(self) -> float:
        search = self._search
        is_wide = search.bound < (1 - _WIDE_GAP) * search.cost and self._turns >= 2
        share = _USUAL_SHARE if self._idle_turns < _IDLE_TURNS else _IDLE_SHARE
        return share * (_WIDE_FACTOR if is_wide else 1)

    def _turn(self, should_stop: Callable[[], bool]) -> None:
        began = self._run.deadline.elapsed()
        before = self._search.cost
        self._turns += 1

        def effort(steps: float) -> Effort:
            return Effort(self._run, 0.5, steps, is_patient=False, should_stop=should_stop)

        if self._turns % _TURNS_PER_CYCLE == 0:
            partition.recombine(self.plans, effort(20), self._run)
        elif (self._turns + 1) % _TURNS_PER_CYCLE == 0 and self._may_use_library():
            self._run_library(self._library_model(), effort(self._steps / _STEPS_PER_LIBRARY_STEP))
        else:
            start = self._hint or self._search.solution or []
            self._hint = []
            self._annealing.start_from(start)
            self._annealing.cool(annealing.LUKEWARM, effort(self._steps))
        self._idle_turns = 0 if self._search.cost < before else self._idle_turns + 1
        self._count_time(began, self._steps)
        self._steps *= _GROWTH

    def _count_time(self, began: float, steps: float) -> None:
        has_clock = self._run.time_limit < math.inf
        self._seconds += (
            self._run.deadline.elapsed() - began if has_clock else steps * _SECONDS_PER_STEP
        )

    @cached_property
    def _suits_library(self) -> bool:
        return pyvrp_model.is_possible(self.plans.stations, self._prospects.bundle)

    def _may_use_library(self) -> bool:
        has_time = self._run.can_afford(len(self.plans.stations.stays) ** 2)
        return self._suits_library and has_time and self._run.uses(Ingredient.LIBRARY_SEARCH)

    def _start(self) -> list[Route]:
        own = [(kind, tuple(jobs)) for kind, jobs in self._annealing.routes]
        return self._search.solution or own

    def _library_model(self) -> pyvrp_model.Model:
        return pyvrp_model.Model(self.plans.stations, most_routes=2 * len(self._start()) + 5)

    def _run_library(self, model: pyvrp_model.Model, effort: Effort) -> None:
        self._annealing.start_from(
            library.improve(model, self._start(), self.plans, effort, self._run)
        )

    def _cool_again_and_again(self, effort: Effort) -> None:
        """Chains of pairs leave narrow valleys, of which one long descent would see only one."""
        steps = 0
        while effort.spent(steps) < 1 and not self._search.finished:
            steps += self._annealing.cool(annealing.HOT, effort.part(steps, 20 * self._count**2))


def _library_share(model: pyvrp_model.Model, job_count: int) -> float:
    """PyVRP changes a job's place one at a time, where our scheduler chooses all of them anew.

    It also needs far longer than our search to settle a large plan.
    """
    if not model.is_faithful or job_count > _MOST_JOBS_FOR_LIBRARY:
        return 0.15
    return 0.25 if model.has_choices else 0.55

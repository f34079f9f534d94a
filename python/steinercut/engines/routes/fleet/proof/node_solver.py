"""The work at one node of the tree: columns, cuts, narrowing, and the choice of its children."""

import math
from dataclasses import replace
from itertools import count

from ..... import _core
from .....base.run import Ingredient
from .branching import Branching, Choice
from .constraints import Constraint
from .cuts import Cuts
from .generation import Generation, keep_broken_rules
from .master import Master, Unsolved
from .narrowing import narrow
from .node import Node
from .setting import NEEDS_A_LIMIT, Setting

# The most others that a job may remember rises by steps, from one figure to the other.
_FIRST_GROWTH = 8
_NEIGHBOURS_A_ROUND = 2
_MOST_NEIGHBOURS = 16
# Once exact pricing takes this much work, neighbourhoods stop growing; at the second figure no more
# rank-1 cuts are added; and at the third, the last ones are taken back.
_SLOW_WORK = 2e7
_HEAVY_WORK = 1e8
_TOO_MUCH_WORK = 1e9
# A round of cuts is weak if it closes less than this share of the gap, or of so wide a gap.
_WEAK_ROUND = 0.03
_WIDEST_GAP = 0.05
_MOST_WEAK_ROUNDS = 3
_MOST_WEAK_ROUNDS_IN_TREE = 1
# Cuts on legs need no exact pricing, but the root has it once in so many rounds, for its bound.
_ROUNDS_PER_BOUND = 3
# Branching tries so many choices on the LP as it is, and then the best few with new columns.
_TRIALS = 20
_TRIALS_WHEN_LISTED = 8
_FINALISTS = 3


class NodeSolver:
    """One thread's columns and branching, as the tree takes them."""

    _node: Node
    _generation: Generation

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self._run = setting.run
        self._cuts = Cuts(setting)
        self._branching = Branching(setting)
        self._is_solved = False
        self._may_grow = setting.run.uses(Ingredient.GROWING_NEIGHBOURHOODS)
        self._neighbours = _FIRST_GROWTH

    def solve(self, node: Node, bound: float) -> float:
        """Return a bound for the node; infinite if it has no better plan."""
        self._is_solved = False
        if self._setting.is_exhausted:
            self._run.gave_up = NEEDS_A_LIMIT
            return bound
        self._open(node, -math.inf)
        try:
            self._tighten()
            self._is_solved = True
        except (Unsolved, _core.OutOfTime):
            pass
        return math.inf if self._generation.is_cut_off else max(bound, self._generation.bound)

    def children(self, _: Node) -> list[Node]:
        self._run.leave_root()
        if not self._is_solved:
            return []
        node = self._node.as_left_by(self._generation)
        if not self._setting.make_room(node.contents, node.size):
            return []
        try:
            with self._run.timed("branching"):
                splits = self._splits(node)
        except (Unsolved, _core.OutOfTime):
            return []
        return [replace(node, branches=own, depth=node.depth + 1) for own in splits]

    @property
    def _master(self) -> Master:
        return self._generation.master

    @property
    def _is_root(self) -> bool:
        return self._node.depth == 0

    def _open(self, node: Node, bound: float) -> None:
        self._node = node
        self._generation = node.opened(self._setting)
        self._generation.bound = bound

    def _tighten(self) -> None:
        """Rounds of cuts go on while they pay. Those that slow pricing come last."""
        setting = self._setting
        work_before = setting.work
        self._converge_with_cuts_on_legs()
        weak_rounds_left = _MOST_WEAK_ROUNDS if self._is_root else _MOST_WEAK_ROUNDS_IN_TREE
        while True:
            setting.pause(self._master.point)
            if self._generation.is_cut_off or setting.search.finished:
                return
            self._node = narrow(setting, self._node, self._generation, setting.work - work_before)
            if self._node.listed is not None and self._generation.listed is None:
                self._open(self._node, self._generation.bound)
                self._converge()
                continue
            before = self._master.value
            if not weak_rounds_left or self._master.is_whole() or not self._add_hard_cuts():
                return
            weak_rounds_left -= self._is_weak(before)

    def _is_weak(self, before: float) -> bool:
        gap = min(self._setting.cutoff - before, _WIDEST_GAP * abs(before))
        return self._master.value - before <= _WEAK_ROUND * max(gap, 0)

    def _converge(self, exactly: bool = True) -> None:
        """A better plan lowers the cutoff, which may call for a closer bound."""
        generation = self._generation
        try:
            generation.converge(exactly)
            while not generation.is_cut_off and (
                self._keep_broken_rules() or self._setting.round_off(self._master.point())
            ):
                generation.converge(exactly)
        finally:
            if self._is_root:
                self._setting.search.raise_bound(generation.bound)

    def _keep_broken_rules(self) -> bool:
        generation = self._generation
        if generation.listed is not None:
            return False
        if not keep_broken_rules(generation.pricer, self._master.point(), self._run):
            return False
        self._master.ban(~generation.pricer.allows(self._master.columns))
        return True

    def _converge_with_cuts_on_legs(self) -> None:
        generation = self._generation
        self._converge(exactly=self._is_root)
        weak_rounds = 0
        rounds = count(1)
        while not generation.is_cut_off and weak_rounds < _MOST_WEAK_ROUNDS:
            before = self._master.value
            if not self._cut_off_point(self._cuts.on_legs(self._master.point())):
                break
            self._converge(exactly=self._is_root and next(rounds) % _ROUNDS_PER_BOUND == 0)
            weak_rounds += self._is_weak(before)
        if not (generation.certificate or generation.is_cut_off):
            self._converge()

    def _cut_off_point(self, cuts: list[Constraint]) -> bool:
        """Add the cuts, and rule out the point's cycles. Returns whether there was either."""
        generation = self._generation
        has_grown = self._is_root and generation.listed is None and self._grow_neighbourhoods()
        if not (has_grown or cuts):
            return False
        self._master.drop_idle_cuts()
        self._master.add_constraints(cuts)
        if has_grown:
            self._master.ban(~generation.pricer.allows(self._master.columns))
        return True

    def _grow_neighbourhoods(self) -> bool:
        """Among crowded jobs, a few more neighbours can make pricing a hundred times as slow."""
        generation = self._generation
        if not self._may_grow:
            return False
        self._neighbours = min(self._neighbours + _NEIGHBOURS_A_ROUND, _MOST_NEIGHBOURS)
        stricter = generation.pricer.copy()
        if not stricter.forbid_cycles(self._master.point().columns, self._neighbours):
            return False
        self._may_grow = generation.try_pricer(stricter, _SLOW_WORK)
        self._run.count_step("neighbourhoods grown", self._may_grow)
        return self._may_grow

    def _add_hard_cuts(self) -> bool:
        """Return False if there are none, or if pricing cannot bear them."""
        generation = self._generation
        is_listed = generation.listed is not None
        if not is_listed and generation.exact_work > _HEAVY_WORK:
            return False
        self._master.drop_idle_cuts()
        before = self._node.as_left_by(generation)
        cuts = self._cuts.on_legs(self._master.point())
        if self._run.uses(Ingredient.RANK_ONE_CUTS):
            cuts += self._cuts.rank_one(self._master, is_listed)
        if not self._cut_off_point(cuts):
            return False
        generation.most_work = _TOO_MUCH_WORK
        try:
            self._converge()
        except Unsolved:
            self._run.count_step("rounds of cuts taken back")
            self._open(before, generation.bound)
            self._converge()
            return False
        return True

    def _splits(self, node: Node) -> list[tuple[Constraint, ...]]:
        is_listed = node.listed is not None
        trials = _TRIALS_WHEN_LISTED if is_listed else _TRIALS
        choices = self._branching.best_choices(self._master, trials)
        if not choices:
            return [] if is_listed else self._splits_against_false_route()
        best = choices[0]
        if not is_listed and len(choices) > 1:
            best = max(choices[:_FINALISTS], key=lambda choice: self._try(node, choice))
        self._run.count_step(f"branchings on {best.on.value}")
        return [(constraint,) for constraint in self._branching.split(best)]

    def _try(self, node: Node, choice: Choice) -> float:
        """Score a choice with the columns that quick pricing finds for each side."""
        sides = (replace(node, branches=(own,)) for own in self._branching.split(choice))
        values = [side.opened(self._setting).estimate() for side in sides]
        return self._branching.score(self._master.value, values)

    def _splits_against_false_route(self) -> list[tuple[Constraint, ...]]:
        """Pricing leaves some rules out, so a whole solution need not be a plan."""
        for route in self._setting.routes_of(self._master.point().columns):
            if not self._setting.is_route(route):
                self._run.count_step("branchings against a false route")
                return self._branching.against(route)
        return []

"""What the proofs of cycles and of circuits share: an LP that narrows, and the tree after it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from ... import solvers
from ..._arrays import Ints, Reals
from ..._core import Effort
from ..._run import Ingredient
from ...solvers.model import Rows
from ...solvers.node_loop import NodeLoop
from ...solvers.row_sources import CutSource
from ...solvers.session import Formulation
from ...solvers.tree import Branching, search_tree
from .cuts import SUBTOURS_ONLY, CycleRound
from .settings import ProofSettings


class _Steps(Protocol):
    """A model's columns, as steps between `size` stops."""

    @property
    def size(self) -> int: ...

    def take(self, kept: Ints, /) -> Self: ...


Steps = TypeVar("Steps", bound=_Steps)
_AnySteps = TypeVar("_AnySteps", contravariant=True)


class CutFinder(Protocol[_AnySteps]):
    """Its cuts are sparse on the `active` columns, outside which the points are zero."""

    def find(
        self,
        columns: _AnySteps,
        active: Ints,
        plan: CycleRound,
        point: Reals,
        earlier: Reals | None = None,
        /,
    ) -> CutSource: ...

    def sets_to_split(
        self, columns: _AnySteps, active: Ints, point: Reals, most: int, /
    ) -> list[CutSource]: ...


class MatrixProof(ABC, Generic[Steps]):
    """A subclass solves the root of `lp`, whose model has these columns."""

    def __init__(
        self, lp: NodeLoop, columns: Steps, cuts: CutFinder[Steps], settings: ProofSettings
    ) -> None:
        self._lp, self._columns, self._cuts = lp, columns, cuts
        self._search, self._run = lp.search, lp.run
        self._proof_settings = settings

    def close(self) -> None:
        self._lp.close()

    def branch(self) -> None:
        root, columns = self._lp, self._columns
        may_branch = self._run.solver == "auto" and self._run.uses(Ingredient.OWN_TREE)
        if root.is_open and may_branch and self._suits_own_tree():
            self._narrow()
            search_tree(self._lp, self._branching)
        # Our tree leaves a gap in time only where the LP's duals are too rough to prove a bound.
        if root.is_open:
            solvers.branch_and_cut(self._what_remains(root, columns), self._search, self._run)

    @abstractmethod
    def _accept(self, columns: Steps, point: Reals) -> None:
        """Offer the solution at a whole point that has no cut."""

    @abstractmethod
    def _cuts_for_another_thread(self) -> CutFinder[Steps]: ...

    @abstractmethod
    def _heuristic_in_tree(self) -> Callable[[], None]:
        """Return what to call at each node of our tree."""

    def _suits_own_tree(self) -> bool:
        return self._lp.knows_its_costs

    def _rounding_on(self, columns: Steps) -> Callable[[Reals], None] | None:
        """Return what tries to make a solution from a point of a solver's tree."""
        return None

    def _narrow_if_it_pays(self) -> None:
        if (self._lp.upper > 0).mean() <= self._proof_settings.narrow_below:
            self._narrow()

    def _narrow(self) -> None:
        whole = self._lp
        most_in_lp = int(self._proof_settings.lp_columns_per_stop * self._columns.size)
        self._lp, kept = whole.narrowed(most_in_lp)
        self._columns = self._columns.take(kept)
        whole.close()

    def _separate(
        self, cuts: CutFinder[Steps], lp: NodeLoop, plan: CycleRound, point: Reals
    ) -> CutSource:
        rows = cuts.find(self._columns, lp.active, plan, point, lp.earlier_point)
        if not len(rows.rhs) and not len(lp.fractional_columns()):
            self._accept(self._columns, point)
        return rows

    def _branching(self, lp: NodeLoop) -> Branching:
        settings, is_main = self._proof_settings, lp is self._lp
        cuts = self._cuts if is_main else self._cuts_for_another_thread()
        return Branching(
            partial(self._separate, cuts, lp, settings.node),
            settings.node_stall,
            lambda point, most: cuts.sets_to_split(self._columns, lp.active, point, most),
            self._heuristic_in_tree() if is_main else None,
        )

    def _what_remains(self, root: NodeLoop, all_columns: Steps) -> Formulation:
        model, kept = root.remainder()
        columns, everything = all_columns.take(kept), np.arange(len(kept))

        def separate(point: Reals, effort: Effort) -> Rows:
            plan = SUBTOURS_ONLY if effort == Effort.integer else self._proof_settings.callback
            return self._cuts.find(columns, everything, plan, point).on_columns(everything)

        return Formulation(
            model,
            partial(self._accept, columns),
            separate,
            round_off=self._rounding_on(columns),
            branch_early=True,
        )

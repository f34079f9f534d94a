"""SCIP: a constraint handler for branch-and-cut."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import repeat, takewhile
from operator import mul
from pathlib import Path
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import (
    SCIP_PARAMSETTING,
    SCIP_RESULT,
    SCIP_STAGE,
    quicksum,
)

from ..base.arrays import Reals
from ..base.run import Run
from .model import Model, Rows
from .scip_lp import linear_program as linear_program
from .session import Session

# These would reason about a model whose separated rows they cannot see.
_WHOLE_MODEL_REASONING_OFF = {
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
}


_EARLY_BRANCHING = {
    "separating/aggregation/freq": -1,
    "separating/gomory/freq": -1,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/inititer": 20,
}

_FOR_PARITY = {
    "separating/zerohalf/freq": 1,
    "separating/zerohalf/maxroundsroot": 100,
    "separating/zerohalf/maxsepacutsroot": 200,
    "separating/zerohalf/maxcutcands": 5000,
    "separating/aggregation/freq": -1,
    "separating/rapidlearning/freq": -1,
    "conflict/enable": False,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/inititer": 20,
}


# These take an objective that is nearly a multiple of some row or number for an exact multiple.
_APPROXIMATE_OBJECTIVES_OFF = {
    "misc/scaleobj": False,
    "constraints/linear/detectcutoffbound": False,
    "constraints/linear/detectlowerbound": False,
    "constraints/linear/detectpartialobjective": False,
}


def new_model(run: Run) -> Any:
    scip = pyscipopt.Model("steinercut")
    scip.hideOutput(not run.verbose)
    scip.setParams({"misc/catchctrlc": False, "randomization/randomseedshift": run.seed})
    scip.setParams(_APPROXIMATE_OBJECTIVES_OFF)
    return scip


def branch_and_cut(session: Session) -> bool:
    scip = new_model(session.run)
    try:
        variables = _load(scip, session.model, session.cost, session.upper, session.run)
        if variables is None:
            return False
        _configure(scip, session)
        handler = _Handler(session, variables)
        scip.includeConshdlr(
            handler, "separated", "rows found by steinercut", sepapriority=10**6,
            enfopriority=-(10**7), chckpriority=-(10**7), sepafreq=1, propfreq=1, needscons=False,
        )  # fmt: skip
        scip.optimizeNogil()
        session.run.tree_nodes += scip.getNTotalNodes()
        handler.synchronise()
        return scip.getStatus() in ("optimal", "infeasible")
    finally:
        scip.free()


def add_variables(
    scip: Any, model: Model, cost: Reals, upper: Reals, names: Iterable[str]
) -> Iterator[Any]:
    columns = (cost, model.lower, upper, model.integer, model.priority)
    for name, price, low, high, integer, priority in zip(
        names, *(c.tolist() for c in columns), strict=False
    ):
        kind = "C" if not integer else "B" if 0 <= low <= high <= 1 else "I"
        variable = scip.addVar(name, kind, low, high if high < math.inf else None, price)
        if priority:
            scip.chgVarBranchPriority(variable, priority)
        yield variable


def add_constraints(
    scip: Any, rows: Rows, variables: list[Any], names: Iterable[str] | None = None, **flags: bool
) -> Iterator[Any]:
    sides = zip(rows.rhs.tolist(), rows.equalities.tolist(), strict=True)
    for row, (rhs, equal), name in zip(rows, sides, names or repeat(""), strict=False):
        total = _total(variables, *row)
        yield scip.addCons(total == rhs if equal else total >= rhs, name, **flags)


def _load(scip: Any, model: Model, cost: Reals, upper: Reals, run: Run) -> list[Any] | None:
    """Return the variables, or None if the time ran out on the way."""

    def in_time(_: Any) -> bool:
        return not run.expired()

    variables = list(takewhile(in_time, add_variables(scip, model, cost, upper, repeat(""))))
    if not run.expired():
        deque(takewhile(in_time, add_constraints(scip, model.rows, variables)), maxlen=0)
    return None if run.expired() else variables


def write_model(model: Model, unit: float, node_words: Sequence[str], path: Path) -> None:
    """Write the model times `unit` as LP or MPS, by the suffix. A negative unit maximises."""
    columns, rows = (
        [name for group in groups for name in group.names(node_words)]
        for groups in (model.column_names, model.row_names)
    )
    assert (len(columns), len(rows)) == (model.column_count, len(model.rows))
    scip = new_model(Run())
    try:
        variables = list(add_variables(scip, model, model.cost * unit, model.upper, columns))
        deque(add_constraints(scip, model.rows, variables, rows), maxlen=0)
        if unit < 0:
            scip.setMaximize()
        scip.writeProblem(str(path), verbose=False)
    finally:
        scip.free()


def _total(variables: list[Any], columns: list[int], coefficients: list[float]) -> Any:
    return quicksum(map(mul, map(variables.__getitem__, columns), coefficients))


def _configure(scip: Any, session: Session) -> None:
    formulation = session.formulation
    if not formulation.solver_heuristics:
        scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    # SCIP keeps its own cuts whatever the formulation says: without them its trees explode.
    if formulation.separate:
        scip.setPresolve(SCIP_PARAMSETTING.FAST)
        scip.setParams(_WHOLE_MODEL_REASONING_OFF)
        # The session decides when a node has had enough rounds.
        scip.setParams({"separating/maxstallroundsroot": 15, "separating/maxstallrounds": 3})
    if formulation.branch_early:
        scip.setParams(_EARLY_BRANCHING)
    if formulation.has_parity:
        scip.setParams(_FOR_PARITY)
    set_limits(scip, session)


def set_limits(scip: Any, session: Session) -> None:
    scip.setParam("limits/time", min(max(session.run.deadline.remaining(), 0), 1e9))
    if session.cutoff < math.inf:
        scip.setObjlimit(session.cutoff)


class _Handler(pyscipopt.Conshdlr):  # type: ignore[misc]
    def __init__(self, session: Session, variables: list[Any]) -> None:
        self._session = session
        self._originals = variables
        self._variables: list[Any] = []
        self._solutions_seen = 0

    def synchronise(self) -> None:
        """Pass solutions and the bound to the search, and its cutoff back."""
        scip = self.model
        session = self._session
        if scip.getNSols() and (found := scip.getNSolsFound()) > self._solutions_seen:
            self._solutions_seen = found
            session.accept(self._point(scip.getBestSol()))
        if scip.getStage() != SCIP_STAGE.SOLVING:
            return
        session.raise_bound(scip.getDualbound())
        if session.cutoff < min(scip.getObjlimit(), scip.getPrimalbound()):
            scip.setObjlimit(session.cutoff)

    def conslock(self, constraint: Any, locktype: int, up: int, down: int) -> None:
        # A separated row may hold any column with either sign.
        if self._session.formulation.separate:
            for variable in self._originals:
                self.model.addVarLocksType(variable, locktype, up + down, up + down)

    def consinitsol(self, constraints: Any) -> None:
        self._variables = list(map(self.model.getTransformedVar, self._originals))

    def consprop(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._keep_in_touch, SCIP_RESULT.DIDNOTFIND)

    def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, int]:
        return self._guarded(partial(self._check, solution), SCIP_RESULT.INFEASIBLE)

    def consenfolp(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._enforce_lp, SCIP_RESULT.CUTOFF)

    def consenfops(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._enforce_pseudo, SCIP_RESULT.CUTOFF)

    def conssepalp(self, *_: Any) -> dict[str, int]:
        return self._guarded(self._separate, SCIP_RESULT.DIDNOTRUN)

    def _guarded(self, step: Callable[[], int], on_failure: int) -> dict[str, int]:
        """SCIP would swallow an exception, so it is stored and raised after the solve."""
        session = self._session
        result = on_failure
        try:
            with session.run.timed("callbacks"):
                result = step()
        except BaseException as error:
            session.failure = session.failure or error
        if session.should_stop() and self.model.getStage() != SCIP_STAGE.INITSOLVE:
            self.model.interruptSolve()
        return {"result": result}

    def _keep_in_touch(self) -> Any:
        scip = self.model
        # A new cutoff frees leaves, which SCIP cannot do while it propagates their parent again.
        if scip.getStage() == SCIP_STAGE.SOLVING and not (
            scip.inProbing() or scip.inRepropagation()
        ):
            self.synchronise()
        return SCIP_RESULT.DIDNOTFIND

    def _check(self, solution: Any) -> Any:
        session = self._session
        if session.formulation.separate and len(session.violated_by_integer(self._point(solution))):
            return SCIP_RESULT.INFEASIBLE
        return SCIP_RESULT.FEASIBLE

    def _enforce_lp(self) -> Any:
        rows = self._session.violated_by_integer(self._lp_point())
        return self._add_cuts(rows, force=True) if len(rows) else SCIP_RESULT.FEASIBLE

    def _enforce_pseudo(self) -> Any:
        # Without an LP there is nothing to cut, so the rows join the model.
        rows = self._session.violated_by_integer(self._point(None))
        for row, rhs in zip(rows, rows.rhs.tolist(), strict=True):
            self.model.addCons(_total(self._variables, *row) >= rhs)
        return SCIP_RESULT.CONSADDED if len(rows) else SCIP_RESULT.FEASIBLE

    def _separate(self) -> Any:
        scip = self.model
        self.synchronise()
        node = scip.getCurrentNode()
        rows = self._session.cuts_for(
            self._lp_point, node.getNumber(), node.getDepth(), node.getLowerbound()
        )
        return self._add_cuts(rows, force=False) if len(rows) else SCIP_RESULT.DIDNOTFIND

    def _add_cuts(self, rows: Rows, force: bool) -> Any:
        scip = self.model
        infeasible = False
        for (columns, coefficients), rhs in zip(rows, rows.rhs.tolist(), strict=True):
            row = scip.createEmptyRowUnspec(lhs=rhs, local=False)
            scip.cacheRowExtensions(row)
            variables = map(self._variables.__getitem__, columns)
            # SCIP takes one entry per call; consuming a map keeps that loop out of Python.
            deque(map(scip.addVarToRow, repeat(row), variables, coefficients), maxlen=0)
            scip.flushRowExtensions(row)
            infeasible |= scip.addCut(row, forcecut=force)
            scip.addPoolCut(row)
            scip.releaseRow(row)
        return SCIP_RESULT.CUTOFF if infeasible else SCIP_RESULT.SEPARATED

    def _lp_point(self) -> Reals:
        values = map(pyscipopt.Variable.getLPSol, self._variables)
        return np.fromiter(values, float, len(self._variables))

    def _point(self, solution: Any) -> Reals:
        values = map(self.model.getSolVal, repeat(solution), self._originals)
        return np.fromiter(values, float, len(self._originals))

"""Branch-and-price on SCIP's pricer and branching interfaces."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, SCIP_RESULT, quicksum

from ..base.tolerances import LP_NOISE
from .pricing import Column, Master, Part
from .scip import add_constraints, add_variables, new_model, set_limits
from .session import Session

# So many of the most fractional columns are tried for a split, with so many pivots each way.
TRIAL_COLUMNS = 6
TRIAL_PIVOTS = 50


def branch_and_price(session: Session, master: Master, whole: bool = True) -> tuple[bool, float]:
    """Return whether the search was complete, and SCIP's bound. Without `whole`, solve the LP."""
    scip = new_model(session.run)
    try:
        # All of these would draw conclusions from the columns so far.
        scip.setPresolve(SCIP_PARAMSETTING.OFF)
        scip.setSeparating(SCIP_PARAMSETTING.OFF)
        scip.setHeuristics(SCIP_PARAMSETTING.OFF)
        scip.disablePropagation()
        scip.setParams({"conflict/enable": False, "misc/usesymmetry": 0})
        # The primal simplex stalls on a master that is this degenerate, even after new columns.
        scip.setParam("lp/resolvealgorithm", "d")
        state = _State(scip, session, master, whole)
        for column in master.first_columns():
            if session.run.expired():
                return False, -np.inf
            state.add(column, priced=False)
        session.run.count_cuts("first paths", len(state.columns), 0)
        scip.includePricer(_Pricer(state), "paths", "columns found by steinercut", delay=False)
        scip.includeBranchrule(_Brancher(state), "parts", "design, then parts", 10**7, -1, 1.0)
        scip.includeEventhdlr(_NodeWatcher(state), "nodes", "keeps branching rows whole")
        set_limits(scip, session)
        scip.optimizeNogil()
        session.run.tree_nodes += scip.getNTotalNodes()
        if whole and scip.getNSols():
            best = scip.getBestSol()
            master.offer(state.in_use(lambda variable: scip.getSolVal(best, variable)))
        status = scip.getStatus()
        bound = np.inf if status == "infeasible" else scip.getDualbound()
        return status in ("optimal", "infeasible"), bound
    finally:
        scip.free()


@dataclass
class _Branching:
    part: Part
    row: Any
    columns_seen: int


class _State:
    def __init__(self, scip: Any, session: Session, master: Master, whole: bool) -> None:
        self.scip = scip
        self.session = session
        self.master = master
        self.whole = whole
        self.own = list(add_variables(scip, master.model, session.cost, session.upper, repeat("")))
        for variable in [] if whole else self.own:
            scip.chgVarType(variable, "C")
        self.rows = list(
            add_constraints(scip, master.model.rows, self.own, modifiable=True, separate=False)
        )
        self.columns: list[tuple[Column, Any]] = []
        self.branchings: dict[int, _Branching] = {}

    def branchings_here(self) -> Iterator[_Branching]:
        """Yield those above the current node. SCIP frees the rows of finished subtrees."""
        node = self.scip.getCurrentNode()
        while node is not None:
            if node.getNumber() in self.branchings:
                yield self.branchings[node.getNumber()]
            node = node.getParent()

    def update_branchings(self) -> None:
        """Put the columns priced since, here or elsewhere in the tree, into the rows in force."""
        for branching in self.branchings_here():
            for variable in self.holders(branching.part, branching.columns_seen):
                self.scip.addConsCoeff(branching.row, variable, 1)
            branching.columns_seen = len(self.columns)

    def holders(self, part: Part, first: int = 0) -> list[Any]:
        return [v for c, v in self.columns[first:] if c.group == part[0] and part[1] in c.parts]

    def add(self, column: Column, priced: bool) -> None:
        # An upper bound would have a dual value that pricing knows nothing of.
        variable = self.scip.addVar(vtype="I" if self.whole else "C", ub=None, pricedVar=priced)
        for row, coefficient in column.entries.items():
            self.scip.addConsCoeff(self.rows[row], variable, coefficient)
        self.columns.append((column, variable))

    def in_use(self, value_of: Callable[[Any], float]) -> list[tuple[Column, float]]:
        values = ((column, value_of(variable)) for column, variable in self.columns)
        return [(column, value) for column, value in values if value > LP_NOISE]

    def guarded(self, step: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        """SCIP would swallow an exception, so it is stored and raised after the solve."""
        result = {"result": SCIP_RESULT.DIDNOTRUN}
        try:
            with self.session.run.timed("callbacks"):
                result = step()
        except BaseException as error:
            self.session.failure = self.session.failure or error
        if self.session.should_stop():
            self.scip.interruptSolve()
        return result


class _NodeWatcher(pyscipopt.Eventhdlr):  # type: ignore[misc]
    def __init__(self, state: _State) -> None:
        self._state = state

    def eventinit(self) -> None:
        self.model.catchEvent(SCIP_EVENTTYPE.NODEFOCUSED, self)

    def eventexec(self, event: Any) -> None:
        self._state.guarded(self._update)

    def _update(self) -> dict[str, Any]:
        self._state.update_branchings()
        return {}


class _Pricer(pyscipopt.Pricer):  # type: ignore[misc]
    def __init__(self, state: _State) -> None:
        self._state = state

    def pricerinit(self) -> None:
        state = self._state
        scip = self.model
        state.rows = list(map(scip.getTransformedCons, state.rows))
        state.own = list(map(scip.getTransformedVar, state.own))
        state.columns = [(column, scip.getTransformedVar(v)) for column, v in state.columns]

    def pricerredcost(self) -> dict[str, Any]:
        return self._state.guarded(lambda: self._price(farkas=False))

    def pricerfarkas(self) -> dict[str, Any]:
        return self._state.guarded(lambda: self._price(farkas=True))

    def _price(self, farkas: bool) -> dict[str, Any]:
        state = self._state
        scip = self.model
        dual_of = scip.getDualfarkasLinear if farkas else scip.getDualsolLinear
        branched: dict[Part, float] = defaultdict(float)
        for branching in state.branchings_here():
            branched[branching.part] += dual_of(branching.row)
        duals = np.fromiter(map(dual_of, state.rows), float, len(state.rows))
        spare = np.array([0 if farkas else self._spare(variable) for variable in state.own])
        priced = state.master.price(duals, branched, spare)
        gains = [entry for entry in priced if entry[1] < -LP_NOISE]
        for column, _ in gains:
            state.add(column, priced=True)
        state.update_branchings()
        state.session.run.count_cuts("priced paths", len(gains), 0)
        if farkas:
            return {"result": SCIP_RESULT.SUCCESS}
        state.session.raise_bound(scip.getDualbound())
        # One column of each group is chosen, so this bound holds while pricing is unfinished.
        least: dict[int, float] = {}
        for column, reduced in gains:
            least[column.group] = min(reduced, least.get(column.group, 0))
        bound = scip.getLPObjVal() + sum(least.values())
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": bound}

    def _spare(self, variable: Any) -> float:
        if variable.getLPSol() > 0 or not variable.isInLP():
            return 0
        return max(float(self.model.getVarRedcost(variable)), 0)


class _Brancher(pyscipopt.Branchrule):  # type: ignore[misc]
    def __init__(self, state: _State) -> None:
        self._state = state

    def branchexeclp(self, allowaddcons: bool) -> dict[str, Any]:
        return self._state.guarded(self._branch)

    def branchexecps(self, allowaddcons: bool) -> dict[str, Any]:
        return {"result": SCIP_RESULT.DIDNOTRUN}

    def _branch(self) -> dict[str, Any]:
        state = self._state
        scip = self.model
        state.session.raise_bound(scip.getDualbound())
        state.session.run.leave_root()
        values = state.in_use(pyscipopt.Variable.getLPSol)
        state.master.offer(values)
        if state.session.cutoff < min(scip.getObjlimit(), scip.getPrimalbound()):
            scip.setObjlimit(state.session.cutoff)
        fractional = [own for own in state.own if _doubt(own) > LP_NOISE]
        if fractional:
            fractional.sort(key=_doubt, reverse=True)
            scip.branchVar(self._strongest(fractional[:TRIAL_COLUMNS]))
            return {"result": SCIP_RESULT.BRANCHED}
        shares: dict[Part, float] = defaultdict(float)
        for column, value in values:
            for item in column.parts:
                shares[column.group, item] += value
        part = min(shares, key=lambda key: abs(shares[key] - 0.5))
        if abs(shares[part] - 0.5) >= 0.5 - LP_NOISE:
            # The columns in use are copies of one another, so the offer above took this point.
            return {"result": SCIP_RESULT.CUTOFF}
        holders = quicksum(state.holders(part))
        for condition in (holders <= 0, holders >= 1):
            child = scip.createChild(0, scip.getLocalEstimate())
            row = scip.addConsNode(child, condition, separate=False, check=False, removable=False)
            scip.setModifiable(row, True)
            state.branchings[child.getNumber()] = _Branching(part, row, len(state.columns))
        return {"result": SCIP_RESULT.BRANCHED}

    def _strongest(self, variables: list[Any]) -> Any:
        """Nothing is priced in these trials, so their values only guide and must fix nothing."""
        scip = self.model
        value = scip.getLPObjVal()

        def score(variable: Any) -> float:
            down, up, *_ = scip.getVarStrongbranch(variable, TRIAL_PIVOTS, idempotent=True)
            return float(max(down - value, LP_NOISE) * max(up - value, LP_NOISE))

        scip.startStrongbranch()
        try:
            return max(variables, key=score)
        finally:
            scip.endStrongbranch()


def _doubt(variable: Any) -> float:
    """Return how far a column's value is from a whole number."""
    value: float = variable.getLPSol()
    return abs(value - round(value))

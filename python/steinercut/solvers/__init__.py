"""One adapter per solver, loaded on first use. Private to the package.

An adapter is a module with `branch_and_cut(session)`, which returns whether the search was
complete, and `linear_program(run)`, which returns an empty `LinearProgram`.
"""

import importlib
import importlib.util
import math
import os
from contextlib import closing
from types import ModuleType
from typing import Any

import numpy as np

from .._core import Effort
from ..base.arrays import Reals
from ..base.errors import SolverError
from ..base.run import Run
from ..base.search import Search
from ..base.tolerances import AGREEMENT, CLOCK_SKEW
from .linear_program import ColumnProgram, LinearProgram
from .model import NO_ROWS, Rows
from .pricing import Master
from .scaling import LARGEST_LP_COST, power_towards
from .session import Formulation, Session

# Each solver's name, and the package that provides it.
_PACKAGES = {"cplex": "cplex", "scip": "pyscipopt", "gurobi": "gurobipy"}
NAMES = tuple(_PACKAGES)
# Costs this many times the largest in use are too large to set the scale.
_HUGE = 2.0**12


def branch_and_cut(formulation: Formulation, search: Search[Any], run: Run) -> None:
    """Improve the search until it is finished or the run's time is up."""
    while not (search.finished or run.expired()):
        session = Session(formulation, search, run)
        _branch_and_cut_once(session, search, run)
        if not session.outgrown:
            return


def _branch_and_cut_once(session: Session, search: Search[Any], run: Run) -> None:
    model = session.model
    if model.column_count == 0:
        _decide_empty(session)
        search.finish()
        return
    name = run.solver
    if name == "auto":
        fits = _installed("cplex") and adapter("cplex").fits(model.column_count, len(model.rows))
        # With parity, CPLEX is as quick on the whole, but its slowest solves are slower.
        name = "cplex" if fits and not session.formulation.has_parity else "scip"
    run.solvers_used.add(name)
    with run.timed("branch-and-cut"):
        complete = adapter(name).branch_and_cut(session)
    _conclude(name, complete, session, search)


def check_pricing(run: Run) -> None:
    if run.solver not in ("auto", "scip"):
        raise SolverError(
            f"branch-and-price cannot run on {run.solver}, which has no way to add columns "
            "inside its search tree; use the solver scip, or another method"
        )


def branch_and_price(master: Master, search: Search[Any], run: Run) -> None:
    while not (search.finished or run.expired()):
        session, complete, _ = _price(master, search, run, whole=True)
        _conclude("scip", complete, session, search)
        if not session.outgrown:
            return


def priced_bound(master: Master, ceiling: float, run: Run) -> float:
    """Return the value of the LP with all priced columns, which is at most `ceiling`."""
    search: Search[Any] = Search(integral=False)
    # Any solution's cost keeps huge costs from setting the scale.
    search.offer(None, _HUGE * ceiling or 1)
    session, complete, bound = _price(master, search, run, whole=False)
    _conclude("scip", complete, session, search)
    return session.unscaled(bound)


def _price(
    master: Master, search: Search[Any], run: Run, whole: bool
) -> tuple[Session, bool, float]:
    check_pricing(run)
    adapter("scip")
    from . import scip_pricing

    session = Session(Formulation(master.model, lambda point: None), search, run)
    run.solvers_used.add("scip")
    with run.timed("branch-and-price"):
        return session, *scip_pricing.branch_and_price(session, master, whole)


def _conclude(name: str, complete: bool, session: Session, search: Search[Any]) -> None:
    if session.failure:
        raise session.failure
    if session.outgrown:
        return
    if complete:
        search.raise_bound(session.unmatched)
    elif not session.should_stop() and session.run.deadline.remaining() > CLOCK_SKEW:
        raise SolverError(f"{name} stopped early; run with verbose on to see why")


def new_linear_program(run: Run) -> LinearProgram:
    """A cutting loop has no size in advance, so `auto` takes the solver that has no limit."""
    name = "scip" if run.solver == "auto" else run.solver
    run.solvers_used.add(name)
    program: LinearProgram = adapter(name).linear_program(run)
    return program


def new_column_program(run: Run) -> ColumnProgram:
    """This is SCIP's whichever solver is named, since our own tree works on no other."""
    run.solvers_used.add("scip")
    program: ColumnProgram = adapter("scip").linear_program(run)
    return program


def relaxation_bound(formulation: Formulation, run: Run) -> float:
    """Return the value of the LP with all separated rows; infinite if it is infeasible."""
    sizes = np.abs(formulation.model.cost)
    if not len(sizes):
        return 0
    size = float(sizes.max())
    # A huge cost that the optimum avoids hides all others, so the LP is solved again without it.
    while (point := _relaxed_optimum(formulation, size, run)) is not None:
        needed = sizes[(point > AGREEMENT) | (sizes < size / _HUGE)].max(initial=0)
        if not 0 < needed < size / _HUGE:
            return float(formulation.model.cost @ np.where(point > AGREEMENT, point, 0))
        size = float(needed)
    return math.inf


def _relaxed_optimum(formulation: Formulation, size: float, run: Run) -> Reals | None:
    """Return a best point of the LP, in which costs are scaled to suit those of about `size`."""
    model = formulation.model
    cost = np.clip(model.cost * power_towards(size, 16), -LARGEST_LP_COST, LARGEST_LP_COST)
    with closing(new_linear_program(run)) as lp:
        lp.add_columns(cost, model.lower, model.upper, Rows.of(model.column_count, 0, []))
        lp.add_rows(model.rows)
        while (vertex := lp.solve()) is not None:
            separate = formulation.separate
            rows = separate(vertex.point, Effort.exact) if separate else NO_ROWS
            if not len(rows):
                return vertex.point
            lp.add_rows(rows)
        if not lp.is_infeasible():
            raise SolverError("the LP solver found no optimum")
    return None


def adapter(name: str) -> ModuleType:
    if not _installed(name):
        raise SolverError(f"the solver {name} is not installed: pip install {_PACKAGES[name]}")
    # CPLEX reads this when first imported; without it, it takes Ctrl-C for itself during a solve.
    os.environ.setdefault("CPLEX_PY_DISABLE_SIGHANDLER", "1")
    return importlib.import_module(f"{__name__}.{name}")


def _installed(name: str) -> bool:
    return importlib.util.find_spec(_PACKAGES[name]) is not None


def _decide_empty(session: Session) -> None:
    rows = session.model.rows
    point = np.zeros(0)
    holds = np.where(rows.equalities, rows.rhs == 0, rows.rhs <= 0).all()
    if holds and not len(session.violated_by_integer(point)):
        session.accept(point)

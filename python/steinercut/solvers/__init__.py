"""One adapter per solver, loaded on first use. Private to the package.

An adapter is a module with `branch_and_cut(session) -> bool`, a `LinearProgram` class, and
`fits(columns, rows)`, which says whether its licence allows a model of that size.
"""

import importlib
import importlib.util
from types import ModuleType
from typing import Any

import numpy as np

from .._errors import SolverError
from .._run import Run
from .._search import Search
from .linear_program import LinearProgram
from .session import Formulation, Session

# Each solver's name, and the package that provides it.
_PACKAGES = {"cplex": "cplex", "scip": "pyscipopt"}
NAMES = tuple(_PACKAGES)


def branch_and_cut(formulation: Formulation, search: Search[Any], run: Run) -> None:
    """Improve the search until it is finished or the run's time is up."""
    if search.finished or run.expired():
        return
    session = Session(formulation, search, run)
    model = formulation.model
    if model.column_count == 0:
        _decide_empty(session)
        search.finish()
        return
    name = run.solver
    if name == "auto":
        fits = _installed("cplex") and adapter("cplex").fits(model.column_count, len(model.rows))
        name = "cplex" if fits else "scip"
    run.solvers_used.add(name)
    with run.timed("branch-and-cut"):
        complete = adapter(name).branch_and_cut(session)
    if session.failure:
        raise session.failure
    if complete:
        search.finish()
    elif not session.should_stop():
        raise SolverError(f"{name} stopped early; run with verbose on to see why")


def linear_program(run: Run) -> LinearProgram:
    """A cutting loop has no size in advance, so `auto` takes the solver that has no limit."""
    name = "scip" if run.solver == "auto" else run.solver
    run.solvers_used.add(name)
    program: LinearProgram = adapter(name).LinearProgram(run)
    return program


def adapter(name: str) -> ModuleType:
    if not _installed(name):
        raise SolverError(f"the solver {name} is not installed: pip install {_PACKAGES[name]}")
    return importlib.import_module(f"{__name__}.{name}")


def _installed(name: str) -> bool:
    return importlib.util.find_spec(_PACKAGES[name]) is not None


def _decide_empty(session: Session) -> None:
    rows, point = session.model.rows, np.zeros(0)
    holds = np.where(rows.equalities, rows.rhs == 0, rows.rhs <= 0).all()
    if holds and not len(session.violated_by_integer(point)):
        session.accept(point)

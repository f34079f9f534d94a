"""A formulation by itself: its LP bound, and its model as a file."""

import os
import re
from pathlib import Path

import numpy as np

from .. import solvers
from ..base.errors import InputError
from ..base.run import Run
from ..base.tolerances import SOLVER_INFINITY
from ..io import ascii_paths
from ..io.output import atomic
from ..problems.instance import Instance
from .solve import check_method, check_solver

_PLAIN_LABEL = re.compile(r"[A-Za-z0-9]{1,40}")


def lp_bound(instance: Instance, method: str, solver: str = "auto") -> float:
    """Return the value of a formulation's LP relaxation, with all its separated rows.

    Args:
        instance: The instance to bound.
        method: One of `instance.methods` other than "auto".
        solver: "auto", "scip", "cplex" or "gurobi".

    Returns:
        The value, which is infinite if the relaxation is infeasible.

    Raises:
        InputError: The method or solver is unknown, or the method does not apply to the instance.
        SolverError: The solver is missing, is not licensed for the model, or failed.
    """
    _check_formulation(instance, method)
    check_solver(solver)
    return instance._lp_bound(method, Run(solver))


def export(instance: Instance, method: str, path: str | os.PathLike[str]) -> None:
    """Write a compact formulation for another solver.

    Args:
        instance: The instance to formulate.
        method: One of `instance.methods` whose model has no separated rows.
        path: A file that ends in .lp or .mps, which decides the format.

    Raises:
        InputError: The method has no such model, a cost is too large for the format, or the file
            cannot be written.
        SolverError: SCIP, which writes the file, is not installed.
    """
    _check_formulation(instance, method)
    if Path(path).suffix.lower() not in (".lp", ".mps"):
        raise InputError("a model's file must end in .lp or .mps", file=os.fspath(path))
    formulation, costs = instance._formulate(method, Run())
    if formulation.separate:
        raise InputError(f"{method} has exponentially many rows, so it cannot be written out")
    largest = abs(costs.restore(float(np.abs(formulation.model.cost).max(initial=0))))
    if largest >= SOLVER_INFINITY:
        raise InputError(
            f"a cost of {largest:g} cannot be written to a model file, where {SOLVER_INFINITY:g} "
            'or more means infinity; leave out the edges that stand for "no road", or use larger '
            "units"
        )
    with atomic.replacing(path) as draft, ascii_paths.for_writing(draft) as target:
        solvers.adapter("scip").write_model(
            formulation.model, float(costs.unit), _node_words(instance), target
        )


def _node_words(instance: Instance) -> list[str]:
    """Labels stand in names only if all are plain, since any other text could break the file."""
    words = list(map(str, instance._nodes.labels))
    if len(set(words)) == len(words) and all(map(_PLAIN_LABEL.fullmatch, words)):
        return words
    return [f"node{number}" for number in range(len(words))]


def _check_formulation(instance: Instance, method: str) -> None:
    check_method(instance, method)
    if method == "auto":
        named = ", ".join(instance.methods[1:]) or "none"
        raise InputError(f"auto is not one formulation; those of {instance.problem} are {named}")

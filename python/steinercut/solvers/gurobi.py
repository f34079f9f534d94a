"""Gurobi: lazy rows for branch-and-cut, and its simplex for cutting loops."""

import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from ..base.arrays import Flags, Reals
from ..base.errors import SolverError
from ..base.run import Run
from ..base.tolerances import INTEGRALITY
from .linear_program import LinearProgram, Vertex
from .model import Rows
from .session import Session


@contextmanager
def _new_model(run: Run) -> Iterator[Any]:
    settings = {"OutputFlag": int(run.verbose), "Threads": run.threads, "Seed": run.seed}
    with _explained(), gurobipy.Env(params=settings) as env, gurobipy.Model(env=env) as model:
        yield model


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise SolverError(
                "the free licence of Gurobi stops at 2000 columns or rows, and this model is "
                "larger; use the solver auto or scip, or install a full licence"
            ) from None
        raise SolverError(f"Gurobi failed: {error}") from error


def _sums(rows: Rows, variables: list[Any]) -> Iterator[tuple[Any, str, float]]:
    senses = np.where(rows.equalities, GRB.EQUAL, GRB.GREATER_EQUAL).tolist()
    for (columns, values), sense, rhs in zip(rows, senses, rows.rhs.tolist(), strict=True):
        yield gurobipy.LinExpr(values, list(map(variables.__getitem__, columns))), sense, rhs


def branch_and_cut(session: Session) -> bool:
    model = session.model
    formulation = session.formulation
    with _new_model(session.run) as gurobi:
        kinds = np.where(model.integer, GRB.INTEGER, GRB.CONTINUOUS)
        variables = gurobi.addMVar(
            len(kinds), model.lower, session.upper, session.cost, kinds
        ).tolist()
        for row in _sums(model.rows, variables):
            gurobi.addLConstr(*row)
        gurobi.setAttr("BranchPriority", variables, model.priority.tolist())
        settings = gurobi.Params
        settings.MIPGap = 0
        settings.MIPGapAbs = 0
        settings.IntFeasTol = INTEGRALITY
        settings.TimeLimit = max(session.run.deadline.remaining(), 0)
        if session.cutoff < math.inf:
            settings.Cutoff = session.cutoff
        if formulation.separate:
            settings.LazyConstraints = settings.PreCrush = 1
        if not formulation.solver_cuts:
            settings.Cuts = 0
        if not formulation.solver_heuristics:
            settings.Heuristics = 0
        gurobi.optimize(lambda _, where: _callback(gurobi, where, variables, session))
        session.run.tree_nodes += max(int(gurobi.NodeCount), 1)
        if gurobi.SolCount and not session.failure:
            session.accept_final(np.array(gurobi.getAttr("X", variables)))
        return gurobi.Status in (GRB.OPTIMAL, GRB.INFEASIBLE, GRB.INF_OR_UNBD, GRB.CUTOFF)


def _callback(gurobi: Any, where: int, variables: list[Any], session: Session) -> None:
    try:
        if where == GRB.Callback.MIPSOL:
            point = np.array(gurobi.cbGetSolution(variables))
            rows = session.violated_by_integer(point)
            for row in _sums(rows, variables):
                gurobi.cbLazy(*row)
            if not len(rows):
                session.accept(point)
        elif (
            where == GRB.Callback.MIPNODE
            and gurobi.cbGet(GRB.Callback.MIPNODE_STATUS) == GRB.OPTIMAL
        ):
            session.raise_bound(gurobi.cbGet(GRB.Callback.MIPNODE_OBJBND))
            point = np.array(gurobi.cbGetNodeRel(variables))
            # Gurobi does not tell a node's depth, so all but the root count as the first level.
            node = int(gurobi.cbGet(GRB.Callback.MIPNODE_NODCNT))
            rows = session.cuts_for(lambda: point, node, min(node, 1), float(session.cost @ point))
            # A row given as a user cut would be ignored when it later has to refuse a solution.
            for row in _sums(rows, variables):
                gurobi.cbLazy(*row)
    except BaseException as error:
        session.failure = session.failure or error
    if session.should_stop():
        gurobi.terminate()


def linear_program(run: Run) -> LinearProgram:
    return _Simplex(run)


class _Simplex:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._resources = ExitStack()
        self._model = self._resources.enter_context(_new_model(run))
        self._model.Params.Presolve = 0
        self._variables: list[Any] = []
        self._rows: list[Any] = []

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        for (rows, values), *settings in zip(entries, lower, upper, cost, strict=True):
            column = gurobipy.Column(values, [self._rows[row] for row in rows])
            self._variables.append(self._model.addVar(*settings, column=column))

    def add_rows(self, rows: Rows) -> None:
        self._rows += [self._model.addLConstr(*row) for row in _sums(rows, self._variables)]

    def remove_rows(self, removed: Flags) -> None:
        self._model.remove([self._rows[row] for row in np.flatnonzero(removed)])
        self._rows = [self._rows[row] for row in np.flatnonzero(~removed)]

    def solve(self) -> Vertex | None:
        model = self._model
        with _explained():
            model.optimize(lambda *_: model.terminate() if self._run.expired() else None)
        if model.Status != GRB.OPTIMAL:
            return None
        point = model.getAttr("X", self._variables)
        duals = model.getAttr("Pi", self._rows)
        return Vertex(np.array(point), np.array(duals), model.ObjVal)

    def is_infeasible(self) -> bool:
        return bool(self._model.Status == GRB.INFEASIBLE)

    def close(self) -> None:
        self._resources.close()

"""CPLEX: a generic callback for branch-and-cut, and its simplex for cutting loops."""

import functools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cplex
import numpy as np
from cplex.callbacks import Context, UserCutCallback
from cplex.exceptions import CplexSolverError, error_codes

from ..base.arrays import Flags, Reals
from ..base.errors import SolverError
from ..base.run import Run
from ..base.tolerances import INTEGRALITY
from .linear_program import LinearProgram, Vertex
from .model import Rows
from .session import Session

FREE_EDITION_LIMIT = 1000


def fits(columns: int, rows: int) -> bool:
    return max(columns, rows) <= FREE_EDITION_LIMIT or _has_full_licence()


@functools.cache
def _has_full_licence() -> bool:
    with _new_problem(Run()) as problem:
        problem.variables.add(obj=[1.0] * (FREE_EDITION_LIMIT + 1))
        try:
            problem.solve()
        except CplexSolverError:
            return False
        return True


def _new_problem(run: Run) -> Any:
    problem = cplex.Cplex()
    if not run.verbose:
        for stream in ("log", "results", "warning", "error"):
            getattr(problem, f"set_{stream}_stream")(None)
    parameters = problem.parameters
    parameters.threads.set(run.threads)
    parameters.randomseed.set(run.seed)
    parameters.read.datacheck.set(0)
    return problem


@contextmanager
def _explained(problem: Any) -> Iterator[None]:
    try:
        yield
    except CplexSolverError as error:
        if error.args[2] != error_codes.CPXERR_RESTRICTED_VERSION:
            raise SolverError(f"CPLEX failed: {str(error).strip()}") from error
        raise SolverError(
            f"the free edition of CPLEX stops at {FREE_EDITION_LIMIT} columns or rows, and this "
            f"model has {problem.variables.get_num()} columns and "
            f"{problem.linear_constraints.get_num()} rows; use the solver auto or scip, or "
            "install a full licence"
        ) from None


def _add_rows(problem: Any, rows: Rows) -> None:
    senses = "".join(np.where(rows.equalities, "E", "G"))
    problem.linear_constraints.add(list(rows), senses, rows.rhs.tolist())


def _limit_time(problem: Any, run: Run, most: float = 1e9) -> None:
    problem.parameters.timelimit.set(min(max(run.deadline.remaining(), 0), most))


def branch_and_cut(session: Session) -> bool:
    with _new_problem(session.run) as problem, _explained(problem):
        _load(problem, session)
        _configure(problem, session)
        contexts = Context.id.candidate | Context.id.relaxation | Context.id.global_progress
        problem.set_callback(_Callback(session), contexts)
        problem.solve()
        solution = problem.solution
        session.run.tree_nodes += max(solution.progress.get_num_nodes_processed(), 1)
        if solution.is_primal_feasible() and not session.failure:
            session.accept_final(np.array(solution.get_values()))
        status = solution.status
        aborted = solution.get_status() in (status.MIP_abort_feasible, status.MIP_abort_infeasible)
        # If the caller imported CPLEX first, its own handler is the one that hears Ctrl-C.
        if aborted and not session.should_stop():
            session.run.interrupt()
        return solution.get_status() in (
            status.MIP_optimal,
            status.optimal_tolerance,
            status.MIP_infeasible,
            # Every model here is bounded.
            status.MIP_infeasible_or_unbounded,
        )


def _load(problem: Any, session: Session) -> None:
    model = session.model
    problem.variables.add(
        session.cost.tolist(),
        model.lower.tolist(),
        np.minimum(session.upper, cplex.infinity).tolist(),
        "".join(np.where(model.integer, "I", "C")),
    )
    _add_rows(problem, model.rows)
    if len(first := np.flatnonzero(model.priority * model.integer)):
        either = problem.order.branch_direction.default
        problem.order.set([(c, int(model.priority[c]), either) for c in first.tolist()])


def _configure(problem: Any, session: Session) -> None:
    parameters = problem.parameters
    formulation = session.formulation
    tolerances = parameters.mip.tolerances
    tolerances.mipgap.set(0)
    tolerances.absmipgap.set(0)
    tolerances.integrality.set(INTEGRALITY)
    if session.cutoff < math.inf:
        tolerances.uppercutoff.set(session.cutoff)
    if formulation.separate:
        # Dual reductions and symmetry would reason about rows that they cannot see.
        parameters.preprocessing.reduce.set(parameters.preprocessing.reduce.values.primal)
        parameters.preprocessing.reformulations.set(0)
        parameters.preprocessing.symmetry.set(0)
        # The session decides when the root has had enough rounds.
        parameters.mip.limits.cutpasses.set(10**6)
    if not formulation.solver_cuts:
        # With every family off CPLEX skips the root's cut loop, and with it our callback. Flow
        # cuts stay on because these models give them nothing to find.
        for name, family in vars(parameters.mip.cuts).items():
            if name not in ("nodecuts", "mcfcut") and hasattr(family, "min") and family.min() == -1:
                family.set(-1)
    if not formulation.solver_heuristics:
        parameters.mip.strategy.heuristiceffort.set(0)
    _limit_time(problem, session.run)


class _Callback:
    def __init__(self, session: Session) -> None:
        self._session = session

    def invoke(self, context: Any) -> None:
        session = self._session
        try:
            with session.run.timed("callbacks"):
                if context.in_candidate():
                    self._judge(context)
                elif context.in_relaxation():
                    self._separate(context)
                else:
                    session.raise_bound(context.get_double_info(Context.info.best_bound))
        except BaseException as error:
            session.failure = session.failure or error
        if session.should_stop():
            context.abort()

    def _judge(self, context: Any) -> None:
        point = np.array(context.get_candidate_point())
        if len(rows := self._session.violated_by_integer(point)):
            context.reject_candidate(list(rows), "G" * len(rows), rows.rhs.tolist())
        else:
            self._session.accept(point)

    def _separate(self, context: Any) -> None:
        session = self._session
        # An LP that was cut short has no value to rely on.
        if context.get_relaxation_status() != context.solution_status.optimal:
            return
        value = context.get_relaxation_objective()
        depth = context.get_long_info(Context.info.node_depth)
        if depth == 0:
            session.raise_bound(value)
        if value > session.cutoff:
            context.prune_current_node()
            return
        node = context.get_long_info(Context.info.node_uid)
        rows = session.cuts_for(
            lambda: np.array(context.get_relaxation_point()), node, depth, value
        )
        if count := len(rows):
            purgeable = [UserCutCallback.use_cut.purge] * count
            context.add_user_cuts(
                list(rows), "G" * count, rows.rhs.tolist(), purgeable, [False] * count
            )


def linear_program(run: Run) -> LinearProgram:
    return _Simplex(run)


class _Simplex:
    # A solve runs in slices, between which Ctrl-C can be heard.
    _SLICE_SECONDS = 0.5

    def __init__(self, run: Run) -> None:
        self._run = run
        self._problem = _new_problem(run)
        self._problem.parameters.preprocessing.presolve.set(0)
        self._problem.parameters.lpmethod.set(self._problem.parameters.lpmethod.values.dual)

    def add_columns(self, cost: Reals, lower: Reals, upper: Reals, entries: Rows) -> None:
        upper = np.minimum(upper, cplex.infinity)
        columns = list(entries) if len(entries.columns) else None
        self._problem.variables.add(cost.tolist(), lower.tolist(), upper.tolist(), columns=columns)

    def add_rows(self, rows: Rows) -> None:
        _add_rows(self._problem, rows)

    def remove_rows(self, removed: Flags) -> None:
        if removed.any():
            self._problem.linear_constraints.delete(np.flatnonzero(removed).tolist())

    def solve(self) -> Vertex | None:
        solution = self._problem.solution
        with _explained(self._problem):
            while not self._run.expired():
                _limit_time(self._problem, self._run, self._SLICE_SECONDS)
                self._problem.solve()
                if solution.get_status() == solution.status.optimal:
                    point = solution.get_values()
                    duals = solution.get_dual_values()
                    return Vertex(np.array(point), np.array(duals), solution.get_objective_value())
                if solution.get_status() == solution.status.abort_user:
                    self._run.interrupt()
                if solution.get_status() != solution.status.abort_time_limit:
                    break
        return None

    def is_infeasible(self) -> bool:
        solution = self._problem.solution
        return bool(solution.get_status() == solution.status.infeasible)

    def close(self) -> None:
        self._problem.end()

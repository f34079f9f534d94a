import random
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import random_instances
import steinercut
from enumeration import optimum, subsets
from steinercut import _core
from steinercut.base.run import Run
from steinercut.solving.solve import solve_in

ROOT = Path(__file__).resolve().parent.parent
NEVER = _core.Deadline(np.inf)


@cache
def case(kind, seed, *size):
    """Return a tiny instance, which must not be changed, and its optimum."""
    data = random_instances.instance(kind, seed, *size)
    return data, optimum(data)


def constants(module, **values):
    """Return a tuning: other values for constants of a module, for `solve` or `tuned`."""
    return {(module, name): value for name, value in values.items()}


@contextmanager
def tuned(tuning):
    with ExitStack() as patches:
        for (module, name), value in (tuning or {}).items():
            patches.enter_context(mock.patch.object(module, name, value))
        yield


def solve(data, method="auto", solver="auto", without=(), tuning=None, **options):
    instance = steinercut.from_dict(data) if isinstance(data, dict) else data
    with tuned(tuning):
        return solve_in(Run(solver, without=frozenset(without), **options), instance, method)


def assert_solves_to(result, optimum, context=None):
    assert result.status == ("infeasible" if optimum is None else "optimal"), context
    assert result.objective == result.bound, context
    assert optimum is None or result.objective == pytest.approx(optimum, rel=1e-11, abs=1e-12), (
        context
    )


def command(*arguments, **options):
    words = [sys.executable, "-m", "steinercut", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, **options)


def python(code, **options):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


class Point:
    """A small multigraph with values like an LP's: many ties, zeros and ones."""

    def __init__(self, seed, top=1.0, nodes=(2, 8), edges=(1, 3)):
        self.rng = rng = random.Random(seed)
        self.n = rng.randint(*nodes)
        self.m = rng.randint(edges[0] * self.n, edges[1] * self.n)
        self.tails, self.heads = (np.array(rng.choices(range(self.n), k=self.m)) for _ in "uv")
        self.graph = (self.n, self.tails, self.heads)
        self.values = self.draw(self.m, top)

    def draw(self, count, top=1.0):
        rng = self.rng
        return top * np.array(
            [rng.choice([0, 0, 0.25, 0.5, 1, 1, rng.random()]) for _ in range(count)]
        )

    def some_nodes(self, least=1, most=99):
        return self.rng.sample(range(self.n), self.rng.randint(least, min(most, self.n)))

    def sets(self, avoided=()):
        return (set(s) for s in subsets(v for v in range(self.n) if v not in avoided) if s)

    def ends_in(self, nodes):
        return [np.isin(ends, list(nodes)) for ends in (self.tails, self.heads)]

    def crossing(self, nodes):
        return np.flatnonzero(np.not_equal(*self.ends_in(nodes)))

    def within(self, nodes):
        return np.flatnonzero(np.logical_and(*self.ends_in(nodes)) & (self.tails != self.heads))

    def leaving(self, nodes):
        return np.flatnonzero(np.greater(*self.ends_in(nodes)))


def dense(cuts, width):
    """Return the matrix and right sides of public cuts, or of the core's CSR tuple."""
    starts, columns, values, rhs = (
        cuts
        if isinstance(cuts, tuple)
        else (cuts.indptr, cuts.indices, cuts.coefficients, cuts.rhs)
    )
    matrix = np.zeros((len(rhs), width))
    np.add.at(matrix, (np.repeat(np.arange(len(rhs)), np.diff(starts)), columns), values)
    return matrix, rhs


def assert_cuts(cuts, point, worst=None):
    """The rows are distinct, ranked and as violated as they say; the first by `worst`, if given."""
    matrix, rhs = dense(cuts, len(point))
    assert rhs - matrix @ point == pytest.approx(cuts.violation, abs=1e-8)
    assert (np.diff(cuts.violation) <= 0).all()
    assert len(np.unique(np.column_stack([matrix, rhs]), axis=0)) == len(cuts)
    if worst is not None:
        assert cuts.violation.max(initial=0) == pytest.approx(max(worst, 0), abs=2e-6)


def assert_valid(cuts, solutions):
    """Every solution meets every row. Returns the number of rows."""
    matrix, rhs = dense(cuts, solutions.shape[1])
    assert (solutions @ matrix.T >= rhs - 1e-9).all()
    return len(rhs)

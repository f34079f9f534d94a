"""The public face of a model that users add to."""

import math
from collections.abc import Callable, Hashable, Iterable
from numbers import Integral

import numpy as np

from ...base.arrays import Reals
from ...base.errors import InputError, SolverError, shown
from ...base.run import Progress
from ...problems.instance import Instance
from ...problems.network import network_of
from ...problems.ring_star import RingStar
from ...result import Result
from ..solve import conclude, run_of
from .expressions import ONE, Constraint, Expression, broken_among, excesses_of, finite, rows_of
from .parts import ProblemPart, Sum
from .rings import Rings
from .search import Callback, OwnSearch, OwnVariable
from .walks import Walks

_ON_NETWORKS = ("stsp", "multi-depot", "location")


class Model:
    """An instance's two-index model, to which you add variables, constraints and lazy cuts.

    The solve uses only those of our cuts that hold for every solution, and no reductions. Nodes are
    given by their labels. Where a method takes a `depot`, it counts only the route from there.

    Args:
        instance: A `stsp`, `multi-depot` or `location` without street rules, or a `ring-star`.
        most_crossings: How often one route may cross one edge. The default is enough unless your
            constraints ask for more: 2, or on a directed network two more than there are stops.

    Raises:
        InputError: The instance has no such model, or `most_crossings` is no positive whole number.
    """

    def __init__(self, instance: Instance, *, most_crossings: int | None = None) -> None:
        if not isinstance(instance, Instance):
            raise TypeError("a model needs an instance from steinercut.read or from_dict")
        if most_crossings is not None and not (
            isinstance(most_crossings, Integral) and most_crossings > 0
        ):
            raise InputError(f"most_crossings must be 1 or more, not {shown(most_crossings)}")
        self._instance = instance
        self._part = _part_of(instance, most_crossings)
        self._variables: dict[str, OwnVariable] = {}
        self._excesses: list[Expression] = []
        self._callbacks: list[Callback] = []

    def crossings(self, u: Hashable, v: Hashable, *, depot: Hashable = None) -> Expression:
        """Count the steps between two nodes, over all parallel edges.

        Args:
            u: A node. On a directed network, only the steps from it count.
            v: Another node.
            depot: The start of the one route to count.

        Returns:
            The number of steps.

        Raises:
            InputError: A node is unknown, or no edge joins them.
        """
        return self._sum(self._part.crossings(self._node(u), self._node(v), self._depot(depot)))

    def edge(self, position: int, *, depot: Hashable = None) -> Expression:
        """Count the crossings of one edge of a network. Those of a loop are always zero.

        Args:
            position: Its place in the instance's `edges`, from 0.
            depot: The start of the one route to count.

        Returns:
            The number of crossings.

        Raises:
            InputError: There is no such edge.
        """
        return self._sum(self._part.edge(position, self._depot(depot)))

    def visits(self, node: Hashable, *, depot: Hashable = None) -> Expression:
        """Count how often the routes are at a node.

        Args:
            node: Any node. The start and the end of a closed route count as one visit, and a route
                without a step makes none.
            depot: The start of the one route to count.

        Returns:
            The number of visits.

        Raises:
            InputError: The node is unknown.
        """
        return self._sum(self._part.visits(self._node(node), self._depot(depot)))

    def visited(self, node: Hashable, *, depot: Hashable = None) -> Expression:
        """Tell whether a node has any visit.

        Args:
            node: Any node.
            depot: The start of the one route to count.

        Returns:
            A variable that is 1 or 0.

        Raises:
            InputError: The node is unknown.
        """
        return self._sum(self._part.visited(self._node(node), self._depot(depot)))

    def opened(self, depot: Hashable) -> Expression:
        """Tell whether a site is open, or a depot's route makes a step.

        Args:
            depot: A site or a depot.

        Returns:
            A variable that is 1 or 0.

        Raises:
            InputError: The node is neither.
        """
        return self._sum(self._part.opened(self._node(depot)))

    def assigned(self, customer: Hashable, host: Hashable) -> Expression:
        """Tell whether a customer of a ring star is off the rings, and is served by a host.

        Args:
            customer: A customer.
            host: Another customer, or a depot.

        Returns:
            A variable that is 1 or 0.

        Raises:
            InputError: A node is unknown, or the instance is no ring star.
        """
        return self._sum(self._part.assigned(self._node(customer), self._node(host)))

    def add_variable(
        self,
        name: str,
        *,
        lower: float = 0,
        upper: float = 1,
        integer: bool = True,
        cost: float = 0,
    ) -> Expression:
        """Add a variable, which by default is binary.

        Args:
            name: Its key in the result's `variables`.
            lower: Its least value, which must be finite.
            upper: Its largest value, which must be finite.
            integer: Whether it takes only whole values.
            cost: What each unit of it adds to the objective. This may be negative.

        Returns:
            The variable.

        Raises:
            InputError: The name is taken, a number is not finite, or no value lies between them.
        """
        if not isinstance(name, str) or name in self._variables:
            raise InputError(f"a variable needs a text of its own as its name, not {shown(name)}")
        lower = finite(lower, "the lower bound")
        upper = finite(upper, "the upper bound")
        if integer:
            lower = math.ceil(lower)
            upper = math.floor(upper)
        if lower > upper:
            raise InputError(f"no value lies between the bounds of {shown(name)}")
        column = 1 + self._part.model.column_count + len(self._variables)
        own_cost = cost if type(cost) is int else finite(cost, "the cost")
        self._variables[name] = OwnVariable(name, lower, upper, bool(integer), own_cost)
        return Expression(self, [(column, 1), (ONE, lower)])

    def add(self, *constraints: Constraint) -> None:
        """Add constraints, such as `model.crossings(1, 2) + model.visited(7) <= 1`.

        Args:
            *constraints: Comparisons of this model's expressions.

        Raises:
            InputError: An argument is no constraint of this model.
        """
        self._excesses += excesses_of(constraints, self)

    def add_lazy(
        self,
        callback: Callable[[Callable[[Expression], float]], Iterable[Constraint] | None],
        *,
        fractional: bool = False,
    ) -> None:
        """Add constraints that are too many to list.

        Args:
            callback: It gets a function that gives any expression's value in a candidate solution,
                and returns or yields constraints. The candidate is rejected if it breaks one. Each
                must hold for all solutions that you want. Calls come one at a time.
            fractional: Whether to call it at the LP's points too, where its cuts raise the bound.

        Raises:
            InputError: `callback` cannot be called.
        """
        if not callable(callback):
            raise InputError(f"expected a function, not {shown(callback)}")

        def excesses_at(point: Reals) -> list[Expression]:
            found = callback(lambda expression: self._value_at(expression, point))
            return excesses_of([found] if isinstance(found, Constraint) else found or (), self)

        self._callbacks.append(Callback(excesses_at, bool(fractional)))

    def solve(
        self,
        solver: str = "auto",
        time_limit: float | None = None,
        threads: int = 1,
        seed: int = 0,
        *,
        gap: float = 0,
        verbose: bool = False,
        progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        """Find the best routes that meet your constraints. You may add more and solve again.

        Args:
            solver: "auto", "scip", "cplex" or "gurobi".
            time_limit: Seconds, or None for no limit.
            threads: How many threads the solve may use.
            seed: With one thread and no time limit, the same seed gives the same routes.
            gap: Stop once the proven gap is at most this share.
            verbose: Lets the solver print its log.
            progress: Is called about ten times a second with the state of the solve.

        Returns:
            A result as from `steinercut.solve`, with the values of your `variables`. Its objective
            includes their costs.

        Raises:
            InputError: An option is wrong.
            SolverError: The solver is missing, is not licensed for the model, or failed.
        """
        run = run_of(solver, time_limit, threads, seed, gap, verbose)
        variables = list(self._variables.values())
        search = OwnSearch(self._part, variables, self._excesses, self._callbacks, run)
        result = conclude(
            run, self._instance, lambda: search.solve(self._instance), "two-index", progress
        )
        if result.objective is not None:
            point = self._point_of(result)
            lazy = [excess for own in self._callbacks for excess in own.excesses_at(point)]
            if len(broken_among(rows_of([*self._excesses, *lazy]), point)):
                raise SolverError(
                    "the best routes break a constraint; has a callback changed its mind?"
                )
        return result

    def value(self, expression: Expression, result: Result) -> float:
        """Work out an expression from a result's routes and variables.

        Args:
            expression: One of this model's.
            result: A solution of the instance, with a value for each of your variables.

        Returns:
            The value.

        Raises:
            InputError: The expression is another model's, or the result lacks a value.
        """
        return self._value_at(expression, self._point_of(result))

    def _point_of(self, result: Result) -> Reals:
        given = result.variables or {}
        if result.objective is None or self._variables.keys() - given.keys():
            raise InputError("the result has no routes, or no value for some variable")
        own = [given[name] - variable.lower for name, variable in self._variables.items()]
        return np.concatenate([[1], self._part.point_of(result), own])

    def _value_at(self, expression: Expression | float, point: Reals) -> float:
        """An empty sum is a plain number."""
        return (Expression(self, []) + expression)._at(point)

    def _node(self, label: Hashable) -> int:
        return self._instance._nodes.all_known([label], ())[0]

    def _depot(self, label: Hashable) -> int | None:
        return None if label is None else self._node(label)

    def _sum(self, parts: Sum) -> Expression:
        pairs = (np.broadcast(columns, factors) for columns, factors in parts)
        return Expression(self, [(1 + int(c), float(f)) for own in pairs for c, f in own])


def _part_of(instance: Instance, most_crossings: int | None) -> ProblemPart:
    if isinstance(instance, RingStar):
        if most_crossings is not None:
            raise InputError("most_crossings is for networks, and does not apply to a ring star")
        return Rings(instance)
    network = network_of(instance)
    if network is None or instance.problem not in _ON_NETWORKS:
        problems = ", ".join(_ON_NETWORKS)
        raise InputError(
            f"there are models of {problems} and ring-star, but not of {instance.problem}"
        )
    return Walks(instance, network, most_crossings)

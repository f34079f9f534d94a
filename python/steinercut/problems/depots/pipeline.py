"""The steps of a solve of a feasible depot problem. They raise OutOfTime."""

from ...base.arrays import Ints
from ...base.run import Ingredient, Run
from ...base.search import Search
from ...engines.arcs.depots.one_way import OneWayClosure
from ...engines.arcs.depots.search import COOLING_BEFORE_TREE
from ...engines.arcs.depots.two_way import TwoWayClosure
from ...engines.sparse.depots.aggregate import solve_if_narrow
from ...published.rodriguez_pereira.several_depots import solve_two_index
from ...routing.depots import Task


def search_routes(task: Task, method: str, search: Search[list[Ints]], run: Run) -> None:
    with run.timed("reductions"):
        reduced = task.reduced(run, bypass=method == "auto" and run.uses(Ingredient.REDUCTIONS))
    closure = TwoWayClosure(reduced, search, run)
    closure.start()
    if not len(task.customers):
        search.finish()
    elif method == "auto":
        solve_if_narrow(reduced, closure, run)
    else:
        closure.improve(COOLING_BEFORE_TREE)
        solve_two_index(reduced, closure, run)
    # Left to do are wide networks, and best sums that could not be split into routes.
    closure.solve()


def search_one_way_routes(task: Task, search: Search[list[Ints]], run: Run) -> None:
    closure = OneWayClosure(task, search, run)
    closure.start()
    if not len(task.customers):
        search.finish()
    closure.solve()

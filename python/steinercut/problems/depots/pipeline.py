"""The steps of a solve of a feasible depot problem. They raise OutOfTime."""

from ..._arrays import Ints
from ..._run import Ingredient, Run
from ..._search import Search
from .aggregate import solve_if_narrow
from .one_way import OneWayClosure
from .rings import TwoWayClosure
from .task import Task
from .two_index import solve_two_index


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
        closure.improve(closure.settings.before_tree)
        solve_two_index(reduced, closure, run)
    # Left to do are wide networks, and best sums that could not be split into routes.
    closure.solve()


def search_one_way_routes(task: Task, search: Search[list[Ints]], run: Run) -> None:
    closure = OneWayClosure(task, search, run)
    closure.start()
    if not len(task.customers):
        search.finish()
    closure.solve()

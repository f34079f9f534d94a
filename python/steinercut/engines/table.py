"""Which engine takes which routing, and why."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from typing import Any, TypeVar

from ..base.errors import InputError
from ..base.run import Run
from ..base.search import Search
from ..routing import Feature, Routing
from ..routing.plan import Plan
from .arcs.depots import pipeline as depots
from .arcs.prizes import pipeline as prizes
from .groups import ends as groups
from .routes import pipeline as windows
from .routes.fleet import pipeline as fleet
from .sparse import one_way
from .sparse.depots import pipeline as two_way_depots
from .sparse.tours import pipeline as tours


@dataclass(frozen=True)
class Engine:
    """It takes the routings that have all that it `needs`, and otherwise only what it `allows`.

    `solve` improves the search, whose solutions are of its own kind, and returns the best one as a
    plan. Without any solution it returns None or raises OutOfTime. It raises NoPlan with the cause
    if there can be none.
    """

    solve: Callable[[Routing, Search[Any], Run], Plan | None]
    needs: Set[Feature] = frozenset()
    allows: Set[Feature] = frozenset()


SomeEngine = TypeVar("SomeEngine", bound=Engine)
_ANY_STREETS = {Feature.ONE_WAY, Feature.TURNS}
_ANY_ENDS = {Feature.END, Feature.FREE_END}

# The first engine that takes a routing solves it.
ENGINES = (
    # Two-way streets shrink a great deal, and what is left is often narrow enough for dynamic
    # programming. The other blocks go to the arcs between their stops.
    Engine(tours.solve, allows={Feature.END}),
    # One-way streets shrink little, so this is an asymmetric TSP on the arcs between the stops.
    # With thousands of stops, regions of the streets come first.
    Engine(one_way.solve, needs={Feature.ONE_WAY}, allows={Feature.END}),
    # Here a job has several places, or an end is a choice of places. Jobs that hang together, as
    # streets to cover do, get a model on the streets, and scattered ones a model on arcs.
    Engine(groups.solve, allows={Feature.STREETS, Feature.CHOICES, *_ANY_ENDS, *_ANY_STREETS}),
    # On two-way streets the sum of all routes is one closed walk, which the sparse engine takes.
    Engine(two_way_depots.solve, needs={Feature.DEPOTS}),
    # Otherwise the routes are one directed cycle on arcs, which passes each depot in turn.
    Engine(depots.solve, needs={Feature.DEPOTS}, allows={Feature.ONE_WAY}),
    Engine(depots.solve_with_turns, needs={Feature.DEPOTS}, allows=_ANY_STREETS),
    # A circuit on arcs may leave stops out. A tight capacity is labelled first.
    Engine(prizes.solve, needs={Feature.PRIZES}, allows={Feature.ONE_WAY}),
    Engine(prizes.solve_with_turns, needs={Feature.PRIZES}, allows=_ANY_STREETS),
    # An LP on arcs sees little of time, while windows leave few routes to label.
    Engine(windows.solve, needs={Feature.WINDOWS}, allows=_ANY_STREETS),
    # Every rule of a fleet concerns one route, so plans are put together from whole routes.
    Engine(fleet.solve, needs={Feature.FLEET}),
)


def engine_for(routing: Routing, engines: Sequence[SomeEngine], method: str) -> SomeEngine:
    """Return the first of a method's engines that takes the routing, or say what is in the way."""
    has = routing.features
    fitting = [engine for engine in engines if engine.needs <= has]
    best = min(fitting, key=lambda engine: len(has - engine.needs - engine.allows))
    misfits = has - best.needs - best.allows
    if misfits == {Feature.ONE_WAY}:
        raise InputError(
            f"{method} is for two-way streets, and this network has a street that is one-way or "
            "differs by direction; use the method auto, or --ignore-direction "
            "(ignore_direction=True)"
        )
    if misfits:
        names = [feature.value for feature in Feature if feature in misfits - {Feature.ONE_WAY}]
        advice = "" if method == "auto" else "; use the method auto"
        raise InputError(f"{method} cannot take {' or '.join(names)}{advice}")
    return best

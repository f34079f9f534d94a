"""The parts of a route that cover streets or drive through, and the streets left out."""

from itertools import chain, groupby
from typing import NamedTuple

from ...problems.instance import Instance
from ...problems.itinerary import SkippedStreet, Tally, rules_of
from ...problems.network import network_of
from ...problems.source import Point
from ...result import Result, Route
from ..streets.ground import Ground


class Stretch(NamedTuple):
    covers: bool
    line: list[Point]
    # With the turn into each of its steps.
    cost: float
    # Its "metres" and "seconds", as far as they are known.
    travel: dict[str, float]

    @property
    def role(self) -> str:
        return "covering" if self.covers else "driving through"


def stretches_of(instance: Instance, route: Route, ground: Ground) -> list[Stretch]:
    """Return them in order; none if there are no streets to cover."""
    if route.covered_at is None:
        return []
    tally = Tally(instance, route)
    lines = ground.step_lines(route)
    covering = set(route.covered_at)
    stretches = []
    for covers, run in groupby(range(len(lines)), covering.__contains__):
        steps = list(run)
        line = [lines[steps[0]][0], *chain.from_iterable(lines[step][1:] for step in steps)]
        stretches.append(
            Stretch(covers, line, tally.cost(steps), tally.travel(range(steps[0], steps[-1] + 1)))
        )
    return stretches


def line_of(instance: Instance, edge: int, ground: Ground) -> list[Point]:
    network = network_of(instance)
    assert network
    return ground.step_line(int(network.tails[edge]), int(network.heads[edge]), edge)


def skipped_lines(instance: Instance, ground: Ground) -> list[list[Point]]:
    streets = (stop for stop in instance._source.skipped if isinstance(stop, SkippedStreet))
    return [line_of(instance, street.edge, ground) for street in streets]


def waiting_lines(instance: Instance, result: Result | None, ground: Ground) -> list[list[Point]]:
    """Return the streets to cover, if there is no route to show them."""
    rules = rules_of(instance)
    if rules is None or (result and result.routes):
        return []
    return [line_of(instance, street[0], ground) for street in rules.streets]

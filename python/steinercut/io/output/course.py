"""A route as a driver meets it: its steps on real streets, and the angles at its nodes."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise

from ...problems.instance import Instance
from ...problems.network import LabelledNetwork
from ...problems.roads import Street
from ...problems.source import Point
from ...result import Route
from ..streets.bearings import bearing, offset, turn_between
from ..streets.ground import Ground
from ..streets.projections import DEGREES

# A turn is judged by this many metres on either side, since a junction's own pieces are crooked.
_REACH_METRES = 12
_STEPS_IN_REACH = 8
# In degrees: a corner, past which a street is not followed for its direction, and a U-turn.
_CORNER = 45
_ABOUT_TURN = 150


@dataclass(frozen=True)
class Step:
    # Among all steps of the route.
    position: int
    tail: int
    head: int
    line: list[Point]
    street: Street
    # Whether it covers a street; None if there are no streets to cover.
    covers: bool | None

    @property
    def is_roundabout(self) -> bool:
        return self.street.kind == "roundabout"


class Course:
    """The methods take a position in `steps`, and are about the node before that step."""

    def __init__(self, instance: Instance, network: LabelledNetwork, route: Route) -> None:
        self._source = instance._source
        self._network = network
        self._ground = Ground.of(instance)
        self.on_earth = self._ground.crs == DEGREES and not self._ground.doubtful
        self.is_in_metres = self.on_earth or self._source.unit == "m"
        self._reach = _REACH_METRES if self.is_in_metres else 0
        self.steps = list(self._on_streets(route))

    def turn(self, at: int) -> float | None:
        """Return the change of direction in degrees, to the right; None without coordinates."""
        arriving = self._bearing_into(at)
        leaving = self.bearing_from(at)
        return None if arriving is None or leaving is None else turn_between(arriving, leaving)

    def other_turns(self, at: int) -> list[float]:
        """Return the turns into the streets that the route does not take, without the way back."""
        before, step = self.steps[at - 1 : at + 1]
        arriving = self._bearing_into(at) or 0
        taken = set(map(self._place_of, (before.tail, step.tail, step.head)))
        bearings = (
            self._bearing([self._ground.step_line(step.tail, head, edge)])
            for edge, head in self._leaving[step.tail]
            if self._place_of(head) not in taken
        )
        return [turn_between(arriving, other) for other in bearings if other is not None]

    def is_u_turn(self, at: int) -> bool:
        """To go back by another street, as by a crescent, is none."""
        before, step = self.steps[at - 1 : at + 1]
        if not before.tail == step.head != step.tail:
            return False
        back, on = (self._bearing([line]) for line in (before.line[::-1], step.line))
        return back is None or on is None or abs(turn_between(back + 180, on)) > _ABOUT_TURN

    def bearing_from(self, at: int) -> float | None:
        return self._bearing([step.line for step in self.steps[at : at + _STEPS_IN_REACH]])

    def is_roundabout_exit(self, at: int) -> bool:
        node = self.steps[at].tail
        if self._place_of(node) in self._source.roundabout_exits:
            return True
        return any(
            self._street(edge).kind != "roundabout"
            for edge, head in self._leaving[node]
            if self._place_of(head) != self._place_of(node)
        )

    def length(self, steps: range) -> float:
        pieces = chain.from_iterable(pairwise(self.steps[at].line) for at in steps)
        return sum(math.hypot(*offset(start, end, self.on_earth)) for start, end in pieces)

    def _on_streets(self, route: Route) -> Iterator[Step]:
        """Leave out the links to stand-ins, which go nowhere."""
        ends = pairwise(self._network.nodes.claimed(route.nodes))
        covering = None if route.covered_at is None else set(route.covered_at)
        for position, ((u, v), edge) in enumerate(zip(ends, route.edges or [], strict=True)):
            if u == v or self._place_of(u) != self._place_of(v):
                line = self._ground.step_line(u, v, edge)
                covers = None if covering is None else position in covering
                yield Step(position, u, v, line, self._street(edge), covers)

    def _bearing_into(self, at: int) -> float | None:
        steps = self.steps[max(at - _STEPS_IN_REACH, 0) : at]
        back = self._bearing([step.line[::-1] for step in reversed(steps)])
        return None if back is None else back + 180

    def _bearing(self, lines: list[list[Point]]) -> float | None:
        """Look along some lines that follow each other, but not past a corner between two."""
        points: list[Point] = []
        first = None
        for line in lines:
            own = bearing(line[0], line, math.inf, self.on_earth)
            first = own if first is None else first
            if first is not None and own is not None and abs(turn_between(first, own)) > _CORNER:
                break
            points += line
        found = bearing(points[0], points, self._reach, self.on_earth)
        return None if found is None or math.isnan(found) else found

    def _street(self, edge: int) -> Street:
        return self._source.roads.street(edge) if self._source.roads else Street()

    def _place_of(self, node: int) -> Hashable:
        label = self._network.nodes.labels[node]
        return self._source.stand_ins.get(label, label)

    @cached_property
    def _leaving(self) -> dict[int, list[tuple[int, int]]]:
        """The edges out of each node, with their heads."""
        network = self._network
        ends = zip(network.tails.tolist(), network.heads.tolist(), strict=True)
        leaving = defaultdict(list)
        for edge, (u, v) in enumerate(ends):
            leaving[u].append((edge, v))
            if not network.directed:
                leaving[v].append((edge, u))
        return leaving

"""A route as directions by street name, such as "left into Mill Road"."""

import math
from bisect import bisect_left
from dataclasses import dataclass

from ...problems.source import Point
from ..streets.bearings import side_at_end
from . import phrases
from .course import Course

# In degrees: up to this a street goes straight on, and two streets that part by less are a fork.
_STRAIGHT = 35
_FORK = 45
# A street of another name that is shorter than this and lies straight ahead is not mentioned.
_SCRAP_METRES = 15


@dataclass(frozen=True)
class Direction:
    text: str
    # The route's steps up to the next direction.
    steps: range
    covers: bool | None


class Directions:
    """A `leg` is the course's steps from one stop to the next, and `at` is one of them."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._steps = course.steps
        self._positions = [step.position for step in course.steps]

    def along(self, steps: range) -> list[Direction]:
        """Return the directions for the route's steps between two stops."""
        leg = range(*(bisect_left(self._positions, end) for end in (steps.start, steps.stop)))
        texts = {at: text for at in leg if (text := self._text(at, leg))}
        ends = [*(self._positions[at] for at in texts), steps.stop][1:]
        return [
            Direction(text, range(self._positions[at], end), self._steps[at].covers)
            for (at, text), end in zip(texts.items(), ends, strict=True)
        ]

    def whereabouts(self, position: int, given: Point | None) -> str:
        """Return the street that the route is on after so many steps, and the side of a stop."""
        passed = bisect_left(self._positions, position)
        if not self._steps:
            return ""
        step = self._steps[max(passed - 1, 0)]
        side = side_at_end(step.line, given) if passed and given and self._course.on_earth else None
        return ", ".join(filter(None, [step.street.name, side and f"on the {side}"]))

    def _text(self, at: int, leg: range) -> str | None:
        """Return what to do before a step, unless that is just to go on."""
        course = self._course
        step = self._steps[at]
        is_first = at == leg.start
        was_on_roundabout = at > 0 and self._steps[at - 1].is_roundabout
        if step.is_roundabout:
            is_told = was_on_roundabout and not is_first
            return None if is_told else self._roundabout(at, leg, was_on_roundabout)
        if at == 0:
            return phrases.setting_off(
                course.bearing_from(0) if course.on_earth else None, step.street
            )
        before = self._steps[at - 1]
        if was_on_roundabout and not is_first:
            # The exit has been named, but with streets to cover each stretch has its own line.
            return None if step.covers is None else phrases.going_on(step.street)
        if course.is_u_turn(at):
            return phrases.turning_round(step.street)
        if manoeuvre := self._manoeuvre(at, leg):
            return phrases.turning(manoeuvre, before.street, step.street)
        return phrases.going_on(step.street) if is_first or step.covers != before.covers else None

    def _roundabout(self, at: int, leg: range, is_inside: bool) -> str:
        onward = range(at + 1, leg.stop)
        leaving = next((later for later in onward if not self._steps[later].is_roundabout), None)
        if leaving is None:
            return phrases.onto_roundabout(is_inside)
        passed = sum(map(self._course.is_roundabout_exit, range(at + 1, leaving)))
        return phrases.taking_exit(passed + 1, self._steps[leaving].street, is_inside)

    def _manoeuvre(self, at: int, leg: range) -> str | None:
        is_new = self._name(at) != self._name(at - 1)
        turn = self._course.turn(at)
        if turn is None:
            return "on" if is_new else None
        others = self._course.other_turns(at)
        rival = min(others, key=lambda other: abs(other - turn), default=math.inf)
        is_fork = abs(turn) <= _FORK and abs(rival - turn) < _FORK
        if is_fork and (is_new or abs(rival) < abs(turn)):
            return "keep right" if turn > rival else "keep left"
        # A bend with no other way to go needs no word.
        if abs(turn) > _STRAIGHT and (others or is_new):
            return phrases.name_of_turn(turn)
        return "straight on" if is_new and self._is_worth_naming(at, leg) else None

    def _is_worth_naming(self, at: int, leg: range) -> bool:
        """A scrap of street within a junction is not, and nor is the same street after it."""
        if not self._course.is_in_metres or self._steps[at].street.kind == "ferry":
            return True
        ahead = self._on_one_street(range(at, leg.stop))
        if ahead.stop < leg.stop and self._course.length(ahead) < _SCRAP_METRES:
            return False
        behind = self._on_one_street(range(at - 1, leg.start - 1, -1))
        if behind.stop < leg.start or self._name(behind.stop) != self._name(at):
            return True
        was_straight = abs(self._course.turn(behind.stop + 1) or 0) <= _STRAIGHT
        return not (was_straight and self._course.length(behind) < _SCRAP_METRES)

    def _on_one_street(self, steps: range) -> range:
        """Return as many of the steps as have the name of the first."""
        others = (at for at in steps if self._name(at) != self._name(steps.start))
        return range(steps.start, next(others, steps.stop), steps.step)

    def _name(self, at: int) -> str:
        return phrases.called(self._steps[at].street)

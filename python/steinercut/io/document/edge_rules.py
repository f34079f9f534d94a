"""The keys of an instance that name edges by position, kept true while the edges change."""

from collections.abc import Callable, Hashable, Set
from itertools import chain, product
from typing import Any

from ...base.errors import InputError, Place, shown
from ...problems.fields import Fields

TURN_RULES = ("turns", "u_turn_cost")
STREET_RULES = ("required_edges", "required_any", *TURN_RULES)
# The edges of which a route must cross one: the directions of a street.
Street = list[int]
# The cost of going from one edge into another; None if that is forbidden.
Turns = dict[tuple[int, int], float | None]


def check_positions(data: dict[str, Any]) -> None:
    """A position past the last edge must be refused before an added edge can take it."""
    fields = Fields(data, data)

    def check(position: Any, place: Place) -> None:
        count = len(fields.items("edges"))
        if type(position) is not int or not 0 <= position < count:
            cause = f"{shown(position)} is no position in edges, which run from 0 to {count - 1}"
            raise InputError(cause, place)

    for at, item in enumerate(fields.items("required_edges") if "required_edges" in fields else ()):
        for position in item if isinstance(item, list) and item else [item]:
            check(position, ("required_edges", at))
    if "turns" in fields:
        for column in fields.columns("turns", "edge", "next_edge", "cost")[:2]:
            for at, position in enumerate(column):
                check(position, ("turns", at))


def streets_in(data: dict[str, Any]) -> list[Street]:
    items = data.get("required_edges") or ()
    return [list(item) if isinstance(item, list) else [item] for item in items]


def set_streets(data: dict[str, Any], streets: list[Street]) -> None:
    data["required_edges"] = [street if street[1:] else street[0] for street in streets]


def forbidden_turns(data: dict[str, Any]) -> list[tuple[int, int]]:
    return [(edge, after) for edge, after, cost in data.get("turns") or () if cost is None]


def turns_in(data: dict[str, Any]) -> Turns:
    return {(edge, after): cost for edge, after, cost in data.get("turns") or ()}


def follow_dropping(data: dict[str, Any], dropped: Set[int], moved: Callable[[int], int]) -> None:
    """No edge of a street to cover may be dropped."""
    if streets := streets_in(data):
        set_streets(data, [list(map(moved, street)) for street in streets])
    if turns := data.get("turns"):
        kept = (turn for turn in turns if dropped.isdisjoint(turn[:2]))
        data["turns"] = [[moved(edge), moved(after), cost] for edge, after, cost in kept]


def follow_splitting(data: dict[str, Any], parts: dict[int, list[int]]) -> None:
    if streets := streets_in(data):
        pieces = (_pieces(street, parts, data["edges"]) for street in streets)
        set_streets(data, list(chain.from_iterable(pieces)))
    if turns := data.get("turns"):
        data["turns"] = [[parts.get(edge, [edge])[-1], after, cost] for edge, after, cost in turns]


def split_path(path: list[int], parts: dict[int, list[int]]) -> list[int]:
    """Of a path's first and last edge, only the parts that touch the others count."""
    first, *between, last = (parts.get(edge, [edge]) for edge in path)
    return [first[-1], *chain.from_iterable(between), last[0]]


def _pieces(street: Street, parts: dict[int, list[int]], edges: list[Any]) -> list[Street]:
    """Each piece of a street must be covered, in either of its directions.

    Edges that were not cut alike are alternatives, so each piece of one goes with each of another.
    """
    if parts.keys().isdisjoint(street):
        return [street]
    by_course: dict[tuple[Hashable, ...], list[list[int]]] = {}
    for edge in street:
        own = parts.get(edge, [edge])
        course = (edges[own[0]][0], *(edges[part][1] for part in own))
        if course[::-1] in by_course:
            by_course[course[::-1]].append(own[::-1])
        else:
            by_course.setdefault(course, []).append(own)
    alike = (zip(*cut_alike, strict=True) for cut_alike in by_course.values())
    return [list(chain.from_iterable(choice)) for choice in product(*alike)]

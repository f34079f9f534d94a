"""The street rules, from options and files: streets to cover, and turns."""

from typing import Any

from ....base.errors import InputError
from ....problems import problem_class
from ....problems.fields import numbers
from ...document import Document
from ...document.edge_rules import set_streets, streets_in
from ..places import Places
from .covering import streets_to_cover
from .directing import in_each_direction, make_directed
from .finding import EdgeFinder
from .turns import given_turns

RULE_OPTIONS = ("cover", "cover_where", "cover_layer", "both_ways", "turns", "u_turn_cost")


def pose_rules(document: Document, options: dict[str, Any], places: Places) -> None:
    """Set the keys that name edges. A network of two-way streets becomes directed if it must."""
    data = document.data
    if "cover" in options or "cover_where" in options:
        streets = streets_to_cover(document, EdgeFinder(document, places), options)
        document.replace("required_edges", [])
        set_streets(data, streets)
    if "both_ways" in options and not data.get("required_edges"):
        raise InputError("the option 'both_ways' needs streets to cover; see --cover")
    (u_turn_cost,) = numbers([options.get("u_turn_cost", 0)], "cost of a U-turn", ())
    needs_directions = "both_ways" in options or "turns" in options or u_turn_cost
    twins = make_directed(document) if needs_directions else 0
    if "both_ways" in options:
        set_streets(data, in_each_direction(streets_in(data), data["edges"]))
    if "u_turn_cost" in options:
        document.replace("u_turn_cost", u_turn_cost)
    # With nothing to visit, a map's turns must not hide that the stops are missing.
    has_tasks = any(key in data for key in ("required", "required_edges", "required_any"))
    takes_turns = "turns" in problem_class(data["problem"])._keys
    is_restricted = has_tasks if data["problem"] == "stsp" else takes_turns
    restrictions = document.restrictions if is_restricted else []
    turns: dict[tuple[int, int], float | None] = dict.fromkeys(restrictions)
    if "turns" in options:
        turns |= given_turns(options["turns"], EdgeFinder(document, places, twins))
    if turns or "turns" in options:
        document.replace("turns", [[*pair, cost] for pair, cost in turns.items()])

"""The street rules, from options and files: streets to cover, closed streets, and turns."""

from typing import Any

from ....base.errors import InputError
from ....problems import problem_class
from ....problems.fields import is_closed, number
from ...document import Document
from ...document.edge_rules import Turns, set_streets, streets_in
from ..places import Places
from ..terrain import Terrain
from .covering import closed_edges, streets_to_cover
from .directing import in_each_direction, make_directed
from .finding import EdgeFinder
from .turning_round import NOWHERE
from .turns import given_turns

RULE_OPTIONS = (
    *("cover", "cover_where", "cover_layer", "both_ways", "both_kerbs", "closed", "closed_where"),
    *("turns", "u_turns", "u_turn_cost"),
)


def pose_rules(document: Document, options: dict[str, Any], places: Places) -> None:
    """Set the keys that name edges. A network of two-way streets becomes directed if it must."""
    data = document.data
    if "cover" in options or "cover_where" in options:
        streets = streets_to_cover(document, EdgeFinder(document, places), options)
        document.replace("required_edges", [])
        set_streets(data, streets)
    twice = [name for name in ("both_ways", "both_kerbs") if name in options]
    if twice and not data.get("required_edges"):
        raise InputError(f"the option {twice[0]!r} needs streets to cover; see --cover")
    _set_u_turns(document, options)
    has_sides = any(wish.side for wish in places.wishes)
    rules_u_turns = options.get("u_turn_cost") or document.u_turns != "anywhere"
    needs_directions = twice or has_sides or rules_u_turns or "turns" in options
    twins = make_directed(document) if needs_directions else 0
    if twice:
        directions = in_each_direction(streets_in(data), data["edges"], "both_kerbs" in options)
        set_streets(data, directions)
    turns = _turns_of_map(document)
    if "turns" in options:
        turns |= given_turns(options["turns"], EdgeFinder(document, places, twins))
    if turns or "turns" in options:
        document.set_turns(turns)
    if "closed" in options or "closed_where" in options:
        _close(document, closed_edges(document, EdgeFinder(document, places, twins), options))


def _set_u_turns(document: Document, options: dict[str, Any]) -> None:
    document.u_turns = options.get("u_turns", document.u_turns)
    if is_closed(options.get("u_turn_cost")):
        document.u_turns = NOWHERE
        document.data.pop("u_turn_cost", None)
    elif "u_turn_cost" in options:
        document.replace("u_turn_cost", number(options["u_turn_cost"], "cost of a U-turn", ()))


def _turns_of_map(document: Document) -> Turns:
    data = document.data
    # With nothing to visit, a map's turns must not hide that the stops are missing.
    has_tasks = any(key in data for key in ("required", "required_edges", "required_any"))
    takes_turns = "turns" in problem_class(data["problem"])._keys
    if has_tasks if data["problem"] == "stsp" else takes_turns:
        return dict.fromkeys(document.restrictions)
    document.forbidden_paths = []
    document.u_turns = "anywhere"
    return {}


def _close(document: Document, closed: set[int]) -> None:
    data = document.data
    if streets := streets_in(data):
        left = [[edge for edge in street if edge not in closed] for street in streets]
        if not any(left):
            raise InputError("all the streets to cover are closed")
        if count := left.count([]):
            document.doubts.append(f"{count} of the streets to cover are closed, and are left out")
        set_streets(data, list(filter(None, left)))
    if len(closed) == len(data["edges"]):
        raise InputError("all streets are closed")
    # A node that loses all its edges is then reported as cut off, and not as unknown.
    data["nodes"] = Terrain(document).nodes
    document.drop_edges(closed)

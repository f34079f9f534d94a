"""The words of the directions."""

from ...problems.roads import Street

_COMPASS = (
    *("north", "north-east", "east", "south-east"),
    *("south", "south-west", "west", "north-west"),
)
_UNNAMED = {
    "service": "a service road",
    "track": "a track",
    "footway": "a footway",
    "pedestrian": "a pedestrian street",
    "path": "a path",
    "cycleway": "a cycleway",
    "steps": "the steps",
    "motorway": "the motorway",
}
# In degrees, where a slight turn ends and a sharp one begins.
_SLIGHT = 55
_SHARP = 135


def called(street: Street) -> str:
    kind = street.kind or ""
    if kind == "ferry":
        return f"the ferry {street.name}" if street.name else "the ferry"
    unnamed = "a slip road" if kind.endswith("_link") else _UNNAMED.get(kind, "an unnamed street")
    return (street.name or unnamed) + (", on foot" if street.is_pushed else "")


def name_of_turn(degrees: float) -> str:
    side = "right" if degrees > 0 else "left"
    size = abs(degrees)
    return f"slightly {side}" if size < _SLIGHT else f"sharp {side}" if size > _SHARP else side


def setting_off(bearing: float | None, street: Street) -> str:
    if bearing is None:
        return f"start along {called(street)}"
    return f"head {_COMPASS[round(bearing / 45) % len(_COMPASS)]} along {called(street)}"


def going_on(street: Street) -> str:
    return f"continue {'on' if street.kind == 'ferry' else 'along'} {called(street)}"


def turning_round(street: Street) -> str:
    return f"turn round, and go back {'by' if street.kind == 'ferry' else 'along'} {called(street)}"


def turning(manoeuvre: str, before: Street, street: Street) -> str:
    if street.kind == "ferry":
        return f"take {called(street)}"
    if street.name and called(before) == called(street):
        return f"{manoeuvre} to stay on {called(street)}"
    return f"{manoeuvre} into {called(street)}"


def onto_roundabout(is_inside: bool) -> str:
    return "continue on the roundabout" if is_inside else "enter the roundabout"


def taking_exit(number: int, street: Street, is_inside: bool) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10 * (number not in (11, 12, 13)), "th")
    where = "on" if is_inside else "at"
    return f"{where} the roundabout, take the {number}{ending} exit into {called(street)}"

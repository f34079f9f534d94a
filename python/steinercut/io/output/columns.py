"""A stop's own columns beside those that an output adds."""

from collections.abc import Container, Sequence

from ...problems.itinerary import Visit

# The titles that outputs use themselves, whether or not a given stop has them.
FACTS = (
    *("route", "order", "node", "role", "x", "y", "longitude", "latitude"),
    *("arrival", "wait", "start", "end", "host", "name", "leg", "total", "moved_metres"),
)
# These are taken only where they are used.
RULE_FACTS = ("leg_covering", "leg_driving_through", "leg_turns", "to_node", "edge")
FLEET_FACTS = ("vehicle", "job", "reason")
TRAVEL_FACTS = ("leg_metres", "leg_seconds", "total_metres", "total_seconds")


def own_titles(visits: Sequence[Visit]) -> dict[str, str]:
    """Return the title in an output of each of the stops' columns: "order" becomes "stop_order"."""
    given = dict.fromkeys(title for visit in visits for title in visit.stop.columns)
    used = {title for visit in visits for title in visit.facts}
    titles: dict[str, str] = {}
    for title in given:
        titles[title] = _free(title, {*given, *titles.values()} - {title}, {*FACTS, *used})
    return titles


def _free(title: str, taken: Container[str], ours: Container[str]) -> str:
    while title.lower() in ours or title in taken:
        title = f"stop_{title}"
    return title

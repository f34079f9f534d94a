"""A stop's own columns beside those that an output adds."""

from collections.abc import Container, Iterable

from ..._itinerary import Visit

# The titles that outputs use themselves, whether or not a given stop has them.
FACTS = (
    *("route", "order", "node", "role", "x", "y", "longitude", "latitude"),
    *("arrival", "wait", "start", "end", "host", "name", "leg", "total", "moved_metres"),
)


def own_titles(visits: Iterable[Visit]) -> dict[str, str]:
    """Return the title in an output of each of the stops' columns: "order" becomes "stop_order"."""
    given = dict.fromkeys(title for visit in visits for title in visit.stop.columns)
    titles: dict[str, str] = {}
    for title in given:
        titles[title] = _free(title, {*given, *titles.values()} - {title})
    return titles


def _free(title: str, taken: Container[str]) -> str:
    while title.lower() in FACTS or title in taken:
        title = f"stop_{title}"
    return title

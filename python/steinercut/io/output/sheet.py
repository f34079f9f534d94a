"""A result as a page to print: for each route, its stops and the directions between them."""

import html
from collections.abc import Iterable, Iterator
from importlib.resources import files
from string import Template

from ...problems.instance import Instance
from ...problems.itinerary import Itinerary, SkippedStreet, Tally, Visit
from ...problems.network import network_of
from ...result import Result, Route
from ...result.summary import number_text
from ...result.words import headline, in_words, penalty_words, travel_words, unread_words
from ..formats.syntax.text import is_number
from .course import Course
from .directions import Direction, Directions
from .drawing import colour_of, stop_name

# A shorter way from the street to a stop is not worth a remark.
_NOTABLE_METRES = 30
_TIMES = {"arrival": "arrive", "wait": "wait", "start": "start", "end": "leave"}
_IDLE_ROLES = {
    "skipped": "Left out, because no route can get there and back",
    "unserved": "Not served",
    "assigned": "Assigned to another stop",
}


class _Markup(str):
    """Text that is HTML already. All other text is escaped."""


def text_of(instance: Instance, result: Result) -> str:
    page = files(__package__) / "page"
    title = instance.name or instance.problem
    visits = Itinerary(instance, result).everything()
    sections = [
        _RouteSheet(instance, result, number, visits).section(title)
        for number, route in enumerate(result.routes, 1)
        if route.served or len(route.nodes) > 1 or len(result.routes) == 1
    ]
    if not sections:
        words = [
            _element("h1", title),
            _element("p", headline(result)),
            _element("p", result.message),
        ]
        sections = [_element("section", *words, _element("footer", result.credit))]
    return Template((page / "sheet.html").read_text(encoding="utf-8")).substitute(
        title=_escaped(title),
        style=(page / "sheet.css").read_text(encoding="utf-8"),
        body="\n".join([*sections, *_idle_stops(visits)]),
    )


class _RouteSheet:
    def __init__(
        self, instance: Instance, result: Result, number: int, visits: list[Visit]
    ) -> None:
        self._result = result
        self._number = number
        self._route: Route = result.routes[number - 1]
        self._unit = instance._source.unit
        self._visits = [visit for visit in visits if visit.facts.get("route") == number]
        self._tally = Tally(instance, self._route)
        network = network_of(instance)
        has_streets = network and (instance._source.roads or len(instance._coordinates))
        self._directions = (
            Directions(Course(instance, network, self._route)) if network and has_streets else None
        )

    def section(self, title: str) -> _Markup:
        result = self._result
        count = len(result.routes)
        heading = f"{title}, route {self._number} of {count}" if count > 1 else title
        if (vehicle := self._visits[0].facts.get("vehicle", "vehicle")) != "vehicle":
            heading += f": {vehicle}"
        titles = [_element("th", text) for text in ("No.", heading, "Distance", "Time", "Done")]
        table = _element("table", _element("thead", _element("tr", *titles)), *self._legs())
        notes = [f"{'All routes' if count > 1 else 'This route'}: {headline(result)}."]
        if result.penalties:
            notes.append(f"Penalties, which are not driven: {penalty_words(result.penalties)}.")
        if result.unread_tags:
            notes.append(f"Follow the signs, since {unread_words(result.unread_tags)}.")
        if result.credit:
            notes.append(f"Map data {result.credit}")
        footer = _element("footer", *(_element("p", note) for note in notes))
        overview = _element("p", self._overview(), style="overview")
        swatch = _Markup(
            f'<span class="swatch" style="border-color: {colour_of(self._number - 1)}"></span>'
        )
        top = _element("h1", swatch if count > 1 else None, heading)
        return _element("section", top, overview, table, footer)

    def _overview(self) -> str:
        route = self._route
        count = sum(visit.facts["role"] == "customer" for visit in self._visits)
        parts = [f"{count} stop{'s' * (count != 1)}"] if count else []
        if travel := travel_words(route.metres, route.seconds):
            parts.append(travel + " on the road" * (route.seconds is not None))
        leaves = self._visits[0].facts.get("start")
        returns = self._visits[-1].facts.get("arrival")
        if isinstance(leaves, str) and isinstance(returns, str):
            parts.append(f"from {_clock(leaves)} to {_clock(returns)}")
        return ", ".join(parts)

    def _legs(self) -> Iterator[_Markup]:
        for visit in self._visits:
            directions = self._directions.along(visit.steps) if self._directions else []
            rows = [*map(self._direction_row, directions), self._stop_row(visit)]
            yield _element("tbody", *rows)

    def _direction_row(self, direction: Direction) -> _Markup:
        travel = self._tally.travel(direction.steps)
        amount = self._distance(direction.steps, travel.get("metres"))
        mark = _element("span", "cover", style="mark") if direction.covers else None
        text = _element("td", f"{direction.text}, {amount}", mark, span=4)
        return _element("tr", _element("td"), text, style="direction")

    def _stop_row(self, visit: Visit) -> _Markup:
        facts = visit.facts
        is_customer = facts["role"] == "customer"
        number = str(facts["order"]) if is_customer else facts["role"].capitalize()
        details = [
            _element("span", _element("i", f"{title}: "), _cell_text(cell, visit), style="detail")
            for title, cell in visit.stop.columns.items()
            if cell not in ("", None)
        ]
        details += [
            _element(
                "span",
                _element("i", f"{title.replace('_', ' ')}: "),
                number_text(load),
                style="detail",
            )
            for title, load in facts.items()
            if title.startswith("aboard")
        ]
        name = None if facts["role"] == "break" else _element("b", stop_name(visit))
        place = _element("span", self._place(visit), style="place")
        about = _element("td", name, place, _element("div", *details))
        distances = []
        if facts["order"] and (visit.steps or facts["role"] != "break"):
            so_far = self._distance(range(visit.steps.stop), facts.get("total_metres"))
            distances = [self._distance(visit.steps, facts.get("leg_metres")), f"{so_far} in all"]
        cells = [
            _element("td", number),
            about,
            _lines(distances),
            _lines(self._times(visit)),
            _element("td", _element("span", style="box") if is_customer else None),
        ]
        return _element("tr", *cells, style="stop")

    def _place(self, visit: Visit) -> str:
        stop = visit.stop
        where = (
            self._directions.whereabouts(visit.steps.stop, stop.position)
            if self._directions
            else ""
        )
        is_far = (stop.metres or 0) >= _NOTABLE_METRES
        away = f"{in_words(stop.metres or 0, 'm')} from the route" if is_far else ""
        return ", ".join(filter(None, [where, away]))

    def _distance(self, steps: range, metres: float | None) -> str:
        """Without a known distance, the edges' own costs stand in, and never a penalty."""
        if metres is not None:
            return in_words(metres, "m") if metres >= 10 else f"{metres:.0f} m"
        return in_words(self._tally.cost_of_edges(steps), self._unit)

    def _times(self, visit: Visit) -> list[str]:
        facts = visit.facts
        if facts["role"] == "start":
            return [f"leave {_clock(facts['start'])}"] if "start" in facts else []
        times = {name: facts[name] for name in _TIMES if name in facts}
        if times.get("start") == times.get("arrival"):
            times.pop("start", None)
        if _clock(times.get("wait", 0)) in ("0", "0:00"):
            times.pop("wait", None)
        if times:
            return [f"{_TIMES[name]} {_clock(time)}" for name, time in times.items()]
        if "leg_seconds" not in facts:
            return []
        return [
            in_words(facts["leg_seconds"], "s"),
            f"{in_words(facts['total_seconds'], 's')} in all",
        ]


def _idle_stops(visits: list[Visit]) -> Iterator[_Markup]:
    for role, heading in _IDLE_ROLES.items():
        names = dict.fromkeys(_idle_name(visit) for visit in visits if visit.facts["role"] == role)
        if names:
            yield _element("aside", _element("h2", heading), _element("p", "; ".join(names)))


def _idle_name(visit: Visit) -> str:
    if isinstance(visit.stop, SkippedStreet):
        return visit.stop.name or "unnamed streets"
    reason = visit.facts.get("reason")
    return f"{stop_name(visit)} ({reason})" if reason else stop_name(visit)


def _cell_text(cell: object, visit: Visit) -> str:
    """A stop's own longitude and latitude are shown to about a metre."""
    given = str(cell)
    is_position = is_number(given) and float(given) in (visit.stop.position or ())
    return f"{float(given):.5f}" if is_position else given


def _clock(time: str | float) -> str:
    """Leave out the seconds of a clock time, which no driver keeps."""
    if not isinstance(time, str):
        return number_text(round(time, 1))
    clock, _, day = time.partition(" ")
    return f"{':'.join(clock.split(':')[:2])} {day}".strip()


def _lines(texts: Iterable[str]) -> _Markup:
    return _element("td", *(_element("div", text) for text in texts))


def _element(tag: str, *children: str | None, style: str = "", span: int = 1) -> _Markup:
    attributes = f' class="{style}"' * bool(style) + f' colspan="{span}"' * (span > 1)
    content = "".join(_escaped(child) for child in children if child)
    return _Markup(f"<{tag}{attributes}>{content}</{tag}>" + "\n" * (tag == "tr"))


def _escaped(text: str) -> str:
    if isinstance(text, _Markup):
        return text
    return html.escape(text).encode("ascii", "xmlcharrefreplace").decode()

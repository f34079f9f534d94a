"""A result as one HTML file: an interactive map that needs no tiles and no connection."""

import base64
import hashlib
import html
import json
import re
from functools import cached_property
from importlib.resources import files
from itertools import chain
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from ...base.extras import import_extra
from ...problems.fleet import Fleet
from ...problems.fleet.halts import vehicle_name
from ...problems.instance import Instance
from ...problems.itinerary import Itinerary, SkippedStreet, Tally, Visit, choices_of
from ...problems.source import Point
from ...result import Result, Route
from ...result.summary import TIMES
from ...result.words import (
    SECONDS_IN,
    headline,
    in_words,
    penalty_words,
    rounded,
    travel_words,
    unread_words,
)
from ..streets.ground import Ground
from ..streets.projections import DEGREES, PLANE
from .date_line import in_one_piece
from .drawing import (
    COLOURS,
    SKIPPED_COLOUR,
    THROUGH_COLOUR,
    colour_of,
    laid_out,
    stop_name,
    street_lines,
)
from .stretches import skipped_lines, stretches_of, waiting_lines

# A browser draws this many lines without delay; of more, those nearest to the routes are kept.
MOST_STREETS = 150_000
_KINDS_OF_STEP = ("covering", "driving_through")
_UNITS = {"metres": "m", "seconds": "s"}
_POINTS_SAMPLED = 300
_DEGREE_DIGITS = 6
# A drawing on a plane is scaled to this width, and written with two decimals.
_PLANE_WIDTH = 1000


def leaflet() -> Path:
    return Path(import_extra("xstatic.pkg.leaflet", None, "XStatic-Leaflet").BASE_DIR)


def ground_of(instance: Instance) -> Ground:
    ground = laid_out(instance)
    return ground if ground.crs == PLANE else in_one_piece(ground.on_earth("a map file"))


def text_of(instance: Instance, result: Result) -> str:
    library = leaflet()
    page = files(__package__) / "page"
    scripts = {
        "library": re.sub(r"//# sourceMappingURL=.*", "", _read(library / "leaflet.js")),
        "script": _read(page / "map.js"),
    }
    # With no "<" in the data, no name can end the element that holds it.
    data = json.dumps(_Map(instance, result).data(), separators=(",", ":")).replace("<", r"\u003c")
    title = html.escape(instance.name or instance.problem)
    return Template(_read(page / "map.html")).substitute(
        scripts,
        title=title.encode("ascii", "xmlcharrefreplace").decode(),
        allowed_scripts=" ".join(map(_digest, scripts.values())),
        style=_read(library / "leaflet.css") + _read(page / "map.css"),
        data=data,
    )


class _Map:
    def __init__(self, instance: Instance, result: Result) -> None:
        self._instance = instance
        self._result = result
        self._ground = ground_of(instance)
        points = self._ground.points
        self._on_earth = self._ground.crs == DEGREES
        self._corner = points.min(axis=0)
        self._width = np.ptp(points, axis=0).max() or 1
        self._itinerary = Itinerary(instance, result)
        self._tallies = [Tally(instance, route) for route in result.routes]
        self._steps = list(map(self._ground.step_lines, result.routes))

    def data(self) -> dict[str, Any]:
        instance = self._instance
        result = self._result
        ground = self._ground
        spokes = (instance._nodes.claimed(pair) for pair in result.assignments or ())
        visits = [v for v in self._itinerary.everything() if not isinstance(v.stop, SkippedStreet)]
        listed = {visit.node for visit in visits}
        stops = {*np.union1d(*instance._roles()).astype(int).tolist(), *choices_of(instance)}
        # A fleet lists each job, and has no use for the other places of one.
        idle = [] if result.unserved is not None else sorted(stops - listed)
        return {
            "onEarth": self._on_earth,
            "status": result.status,
            "headline": headline(result),
            "travel": travel_words(result.metres, result.seconds),
            "message": result.message,
            # The words, and the address that they link to.
            "credit": (credit := instance._source.credit) and credit.split(": "),
            "streets": list(map(self._written, self._streets())),
            "routes": [self._route(route, at) for at, route in enumerate(result.routes)],
            "marked": self._marked_streets(),
            "legend": self._legend(),
            "spokes": [self._written(list(map(ground.point, pair))) for pair in spokes],
            "stops": list(map(self._stop, visits)) + list(map(self._idle_stop, idle)),
        }

    def _streets(self) -> list[list[Point]]:
        lines = street_lines(self._instance, self._ground)
        if len(lines) <= MOST_STREETS:
            return lines
        walked = [node for route in self._result.routes for node in route.nodes]
        nodes = np.concatenate([self._ground.nodes.claimed(walked), *self._instance._roles()])
        east, north = np.array([line[0] for line in lines]).T
        distances = np.full(len(lines), np.inf)
        for x, y in self._ground.points[nodes.astype(int)[:: 1 + len(nodes) // _POINTS_SAMPLED]]:
            distances = np.minimum(distances, np.abs(east - x) + np.abs(north - y))
        return [lines[at] for at in np.argsort(distances)[:MOST_STREETS]]

    def _route(self, route: Route, at: int) -> dict[str, Any]:
        colour = colour_of(at)
        return {
            "colour": colour,
            "title": self._route_title(route, at + 1),
            "line": self._written(self._ground.route_line(route)),
            "stretches": [
                _style(colour, stretch.covers) | {"line": self._written(stretch.line)}
                for stretch in stretches_of(self._instance, route, self._ground)
            ],
        }

    def _route_title(self, route: Route, number: int) -> str:
        vehicle = vehicle_name(self._instance, route) if isinstance(self._instance, Fleet) else None
        parts = (vehicle, f"{len(route.served)} served", travel_words(route.metres, route.seconds))
        return f"Route {number}: {', '.join(filter(None, parts))}"

    def _marked_streets(self) -> list[dict[str, Any]]:
        instance = self._instance
        ground = self._ground
        kinds = (
            ("streets to cover", COLOURS[0], waiting_lines(instance, self._result, ground)),
            ("skipped streets", SKIPPED_COLOUR, skipped_lines(instance, ground)),
        )
        return [
            {
                "text": f"{name}: {len(lines):,}",
                "colour": colour,
                "lines": list(map(self._written, lines)),
            }
            for name, colour, lines in kinds
            if lines
        ]

    def _legend(self) -> list[dict[str, Any]]:
        result = self._result
        costs = result.costs or {}
        legend = [
            {"text": f"{name.replace('_', ' ')}: {in_words(costs[name], result.unit)}"}
            | _style(COLOURS[0], name == "covering")
            for name in (_KINDS_OF_STEP if "covering" in costs else ())
        ]
        if result.penalties:
            legend.append({"text": f"penalties: {penalty_words(result.penalties)}"})
        if result.unread_tags:
            legend.append({"text": unread_words(result.unread_tags)})
        return legend

    def _stop(self, visit: Visit) -> dict[str, Any]:
        facts = visit.facts
        unit = self._instance._source.unit
        place = self._ground.place_of(visit)
        details = {
            name: facts[name] for name in (*TIMES, "host", "vehicle", "reason") if name in facts
        }
        details |= {
            name.replace("_", " "): facts[name] for name in facts if name.startswith("aboard")
        }
        for name in _KINDS_OF_STEP if facts.get("order") and "leg_covering" in facts else ():
            details[name.replace("_", " ")] = in_words(facts[f"leg_{name}"], unit)
        if facts.get("leg_turns"):
            details["penalty for turns"] = rounded(facts["leg_turns"])
        if visit.stop.metres is not None:
            details["moved"] = in_words(visit.stop.metres, "m")
        stop = {
            "name": stop_name(visit),
            "named": bool(visit.stop.name),
            "role": facts["role"],
            "route": facts.get("route"),
            "order": facts.get("order"),
            "at": place and self._written([place]),
            "given": visit.stop.position and self._written([visit.stop.position]),
            "time": next((str(facts[t]) for t in ("start", "arrival", "end") if t in facts), None),
            "reason": facts.get("reason"),
            "details": [
                [title, str(cell)]
                for title, cell in chain(details.items(), visit.stop.columns.items())
                if cell != ""
            ],
        }
        if facts.get("order"):
            steps = self._steps[facts["route"] - 1][visit.steps.start : visit.steps.stop]
            line = [*(steps[0][:1] if steps else []), *(p for step in steps for p in step[1:])]
            stop["line"] = self._written(line)
            stop["leg"] = self._travel_text(visit, visit.steps)
            stop["total"] = self._travel_text(visit, range(visit.steps.stop))
        return stop

    @cached_property
    def _stop_names(self) -> dict[Any, str | None]:
        return {stop.node: stop.name for stop in self._instance._source.stops}

    def _idle_stop(self, node: int) -> dict[str, Any]:
        label = self._instance._nodes.labels[node]
        at = self._written([self._ground.point(node)])
        return {
            "name": self._stop_names.get(label) or f"node {label}",
            "role": self._itinerary.idle_role(label),
            "at": at,
            "details": [],
        }

    def _travel_text(self, visit: Visit, steps: range) -> str:
        """Return what was minimised, without penalties, and then the distance and the duration."""
        tally = self._tallies[visit.facts["route"] - 1]
        unit = self._instance._source.unit
        travel = tally.travel(steps)
        texts = [in_words(travel[name], _UNITS[name]) for name in travel]
        if unit in SECONDS_IN and "seconds" in travel:
            texts.reverse()
        elif not (unit == "m" and "metres" in travel):
            texts.insert(0, in_words(tally.cost_of_edges(steps), unit))
        return "\n".join(texts)

    def _written(self, line: list[Point]) -> list[float]:
        """Return y, x, y, x, ..., which is Leaflet's order."""
        if self._on_earth:
            return [round(value, _DEGREE_DIGITS) for x, y in line for value in (y, x)]
        points = (np.array(line).reshape(-1, 2) - self._corner) / self._width * _PLANE_WIDTH
        values: list[float] = points[:, ::-1].round(2).ravel().tolist()
        return values


def _style(colour: str, covers: bool) -> dict[str, Any]:
    return {"colour": colour if covers else THROUGH_COLOUR, "dashed": not covers}


def _read(file: Any) -> str:
    return str(file.read_text(encoding="utf-8"))


def _digest(script: str) -> str:
    """Return the source by which the page's security policy allows a script."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"

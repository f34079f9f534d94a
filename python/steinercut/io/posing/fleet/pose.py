"""From a network or a matrix and the options to the keys of a fleet."""

from dataclasses import replace
from numbers import Integral
from typing import Any

from ....base.errors import InputError, shown
from ....problems.costs import total
from ....problems.fields import number
from ....problems.fleet import Fleet
from ...document import Document, Origin
from ...document.edge_rules import check_positions, streets_in
from ...formats.syntax import text
from ...options import check_fit
from ..attributes import values_in
from ..clocks import Timing
from ..kerbs import settle_sides
from ..places import Places, Wish
from ..rules import RULE_OPTIONS, pose_rules
from ..settling import plain, settle
from ..terrain import stops_under
from ..wishes import groups_of, wishes_of
from .draft import Draft, Listed
from .job_table import JobTable
from .request import draft_of_request
from .vehicle_table import VehicleTable

# The keys of other problems whose options a fleet takes too.
_BORROWED = ("depot", "depots", "end", "capacity", "horizon", "windows", "required", "required_any")
_ON_STREETS = ("required_edges",)
_FOR_OWN_FLEETS = ("vehicles", "capacity", "serve_what_fits")
_INSTEAD = {
    "skip_unreachable": "--serve-what-fits leaves out what cannot be served",
    "windows": "give them in a table or frame of stops",
}


def pose_fleet(document: Document, options: dict[str, Any]) -> None:
    data = document.data
    for name in sorted(_INSTEAD.keys() & options.keys()):
        raise InputError(f"the option {name!r} does not apply to a fleet; {_INSTEAD[name]}")
    if data.get("problem") == "fleet":
        _adjust(document, options)
        return
    if data.get("problem") not in ("stsp", "tsp"):
        raise InputError(f"a {data.get('problem')} instance cannot be posed as fleet")
    keys = {*Fleet._keys, *_BORROWED, *_ON_STREETS, "closed"}
    on_streets = {"edges", "turns", "u_turn_cost", *_ON_STREETS}
    check_fit(options, "fleet", keys if "edges" in data else keys - on_streets)
    check_positions(data)
    data["problem"] = "fleet"
    _Posing(document, options).pose()


def _adjust(document: Document, options: dict[str, Any]) -> None:
    """Change the vehicles of a file that has its own."""
    data = document.data
    for name in options:
        if name not in _FOR_OWN_FLEETS:
            raise InputError(
                f"the option {name!r} does not apply to a file that holds a whole fleet"
            )
    changes = {"capacity": options["capacity"]} if "capacity" in options else {}
    if "vehicles" in options:
        changes["count"] = _count(options["vehicles"])
        if changes["count"] is None:
            raise InputError(
                "this file has its own vehicles, of which only the number can be given"
            )
    if isinstance(kinds := data.get("vehicles"), list):
        data["vehicles"] = [kind | changes if isinstance(kind, dict) else kind for kind in kinds]
    if "serve_what_fits" in options:
        data["serve_what_fits"] = True


def _count(given: Any) -> int | None:
    """Return None for what is no number, and may be a table."""
    if isinstance(given, str) and text.is_number(given):
        given = text.number(given, "number of vehicles", None)
    if not isinstance(given, Integral | float):
        return None
    if isinstance(given, bool | float) or int(given) < 1:
        raise InputError(
            f"the number of vehicles must be a whole number above 0, not {shown(given)}"
        )
    return int(given)


class _Posing:
    def __init__(self, document: Document, options: dict[str, Any]) -> None:
        self._document = document
        self._options = options
        self._places = Places(document)
        self._draft = Draft()

    def pose(self) -> None:
        document = self._document
        self._use_times_of_reply()
        if "request" in self._options:
            self._draft = draft_of_request(document, self._places, self._options)
        else:
            self._from_options()
        draft = self._draft
        streets = self._settle()
        draft.jobs.records += streets
        if "request" not in self._options:
            document.source.measures = draft.number_measures(document.doubts)
        for vehicle in draft.vehicles.records:
            vehicle.update({key: v.node for key, v in vehicle.items() if isinstance(v, Wish)})
        for key, own in (("jobs", draft.jobs), ("vehicles", draft.vehicles)):
            document.replace(key, own.records)
            if own.origin:
                document.take_from(own.origin, key, own.records, own.lines)
        document.replace("pairs", draft.pairs)
        if {"serve_what_fits", "request"} & set(self._options):
            document.data["serve_what_fits"] = True

    def _use_times_of_reply(self) -> None:
        """A matrix service's durations are in seconds, and are the times whatever is minimised."""
        source = self._document.source
        if "costs" in self._document.data and (source.unit == "s" or source.matrices):
            source.unit_seconds = 1
            if source.unit != "s":
                self._document.data["times"] = source.matrices["seconds"]

    def _from_options(self) -> None:
        document = self._document
        options = self._options
        given = options.get("vehicles", 1)
        count = _count(given)
        table = None if count else VehicleTable(given, document, self._places, options)
        start = options.get("start") or (table and table.first_clock_time())
        timing = Timing.of(start, options.get("time_unit"), document.source.unit_seconds)
        document.source.shift = timing.shift
        document.source.unit_seconds = timing.unit_seconds
        if "horizon" in options:
            timing.set_horizon(options["horizon"])
        self._draft.vehicles = table.kinds(timing) if table else Listed([{"count": count}])
        self._complete_vehicles(timing.horizon)
        if "stops" in options:
            JobTable(options["stops"], document, self._places, options).add_to(self._draft, timing)
        self._add_plain_jobs()

    def _complete_vehicles(self, horizon: Any) -> None:
        """A kind without a start of its own is at each of the depots."""
        options = self._options
        data = self._document.data
        usual: dict[str, Any] = {"shift": None if horizon is None else [0, horizon]}
        if "capacity" in options:
            usual["capacity"] = {"": number(options["capacity"], "capacity", ())}
        if "free_end" in options or data.pop("closed", None) is False:
            usual["end"] = None
        elif (end := options.get("end", data.get("end"))) is not None:
            usual["end"] = wishes_of("end", end, self._document, self._places)
        depots = (
            wishes_of("depots", options["depots"], self._document, self._places)
            if "depots" in options
            else []
        )
        if (depot := options.get("depot", None if depots else data.get("depot"))) is not None:
            depots.append(wishes_of("depot", depot, self._document, self._places))
        own = self._draft.vehicles
        kinds = []
        lines = []
        for at, kind in enumerate(own.records):
            starts = [kind["start"]] if "start" in kind else depots
            if not starts:
                cause = "a vehicle needs a start: give --depot, or a column 'start' of the vehicles"
                raise replace(own.origin or Origin(), line=[*own.lines, None][at]).error(cause)
            kinds += [usual | kind | {"start": start} for start in starts]
            lines += own.lines[at : at + 1] * len(starts)
        self._draft.vehicles = Listed(kinds, lines, own.origin)

    def _add_plain_jobs(self) -> None:
        """Without any stops, the jobs are the file's own, or all other places of a matrix."""
        document = self._document
        options = self._options
        places = self._places
        jobs = self._draft.jobs.records
        if "required" in options:
            stops = wishes_of("required", options["required"], document, places)
        elif {"stops", "required_any", "cover", "cover_where"} & set(options):
            stops = []
        elif "costs" in document.data:
            ends = {wish.node for wish in self._draft.ends()}
            stops = [node for node in places.nodes.labels if node not in ends]
            self._doubt_own_columns()
        else:
            stops = stops_under("required", document.data)
        groups = options.get("required_any") or stops_under("required_any", document.data)
        for own in (*([stop] for stop in stops), *groups_of(groups, document, places)):
            jobs.append({"nodes": [v if isinstance(v, Wish) else places.add(Wish(v)) for v in own]})
        if not (jobs or {"cover", "cover_where"} & set(options) or streets_in(document.data)):
            raise InputError("a fleet needs jobs; give --stops, --required or --cover")

    def _doubt_own_columns(self) -> None:
        if any(stop.columns for stop in self._document.source.stops):
            doubt = "the places' further columns are not read as loads or times"
            self._document.doubts.append(f"{doubt}; for that, give the table as --stops too")

    def _settle(self) -> list[dict[str, Any]]:
        """Place all wishes as those of several depots would be. Returns the streets' jobs."""
        document = self._document
        data = document.data
        options = self._options
        draft = self._draft
        wishes = [wish for job in draft.jobs.records for wish in job["nodes"]]
        for key in ("depot", "end", "required_any"):
            data.pop(key, None)
        data |= {
            "required": [*wishes, *draft.named_depots],
            "depots": list(dict.fromkeys(draft.ends())),
        }
        if "edges" in data:
            settle_sides(wishes, "kerb_side" in options, options.get("drive_on", "right"))
            pose_rules(
                document,
                {name: options[name] for name in RULE_OPTIONS if name in options},
                self._places,
            )
        for wish in () if "stops" in options else self._places.wishes:
            wish.crs = wish.crs or options.get("stops_crs")
        has_sides = "edges" in data and any(wish.side for wish in wishes)
        snap = options.get("snap", "street" if has_sides else "node")
        own = {stop.node: stop for stop in document.source.stops}
        settle(document, self._places, snap, False, "both_kerbs" in options)
        for job in draft.jobs.records:
            stops = [
                own.get(w.node) if not w.name and w.node in own else plain(w) for w in job["nodes"]
            ]
            document.source.job_stops.append(list(filter(None, stops)))
            job["nodes"] = [wish.node for wish in job["nodes"]]
        streets = [self._street_job(street) for street in streets_in(data)]
        for key in ("required", "depots", "required_edges"):
            data.pop(key, None)
        if "street_load" in options and not streets:
            raise InputError("the option 'street_load' needs streets to cover; see --cover")
        return streets

    def _street_job(self, street: list[int]) -> dict[str, Any]:
        title = self._options.get("street_load")
        if title is None:
            return {"edges": street}
        edge = street[0]
        if title == "cost":
            return {"edges": street, "delivery": {"": self._document.data["edges"][edge][2]}}
        cells = values_in(self._document.attributes_of(edge).get(title))
        if not cells or not all(map(text.is_number, cells)):
            ends = " to ".join(map(shown, self._document.data["edges"][edge][:2]))
            raise InputError(
                f"the street from {ends} has no number under {shown(title)}", ("edges", edge)
            )
        return {
            "edges": street,
            "delivery": {"": total(text.number(cell, title, None) for cell in cells)},
        }

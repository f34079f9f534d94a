"""A result in a few lines, for people."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .words import gap_words, in_words, objective_words, penalty_words, percent_up, travel_words

if TYPE_CHECKING:
    from . import Result, Route

TIMES = ("arrival", "wait", "start", "end")
# A longer list is shown by its first and last labels, so that it takes about one line.
_MOST_SHOWN = 24
_FIRST_SHOWN = 14
_LAST_SHOWN = 4


def summary_of(result: "Result") -> str:
    lines = [("status", result.status + (f": {result.message}" if result.message else ""))]
    lines += _value_lines(result)
    if result.snaps:
        worst = max(result.snaps, key=lambda snap: snap["metres"])
        moved = f"the farthest by {worst['metres']:.0f} m, to node {_abridged([worst['node']])}"
        which = f" ({_abridged([worst['name']])})" if "name" in worst else ""
        lines.append(("snapped", f"{len(result.snaps)} stops, {moved}{which}"))
    lines += _skipped_lines(result)
    lines += _unserved_lines(result)
    if result.open is not None:
        lines.append(("open", _abridged(result.open)))
    if result.assignments is not None:
        lines.append(("assigned", f"{len(result.assignments)} customers"))
    for number, route in enumerate(result.routes, 1):
        travel = travel_words(route.metres, route.seconds) if result.routes[1:] else ""
        size = f"{_size_text(route)}, {travel}" if travel else _size_text(route)
        if route.vehicle is not None:
            lines.append((f"route {number}", _fleet_text(result, number, size)))
            continue
        lines.append(("route", f"{size}: {_abridged(route.nodes)}"))
        lines += _stop_lines(result, route, number)
    if "seconds" in result.stats:
        how = ", ".join(str(result.stats[k]) for k in ("method", "solver") if result.stats.get(k))
        lines.append(("time", f"{result.stats['seconds']:.2f} s ({how})"))
    if result.credit:
        lines.append(("map data", result.credit))
    return "\n".join(f"{name:<10} {text}" for name, text in lines)


def _value_lines(result: "Result") -> list[tuple[str, str]]:
    lines = []
    if result.objective is not None:
        remark = " with penalties" if result.penalties else ""
        lines.append(("objective", _objective_text(result, result.objective) + remark))
    if result.bound is not None and result.status != "optimal":
        gap = "" if result.gap is None else f" (gap {gap_words(result, digits=3)})"
        lines.append(("bound", _objective_text(result, result.bound) + gap))
        if result.unserved is not None and result.objective and result.bound > 0:
            excess = percent_up(result.objective / result.bound - 1, digits=1)
            lines.append(("", f"at most {excess[:-1]} % above the best possible"))
    if result.costs and "covering" in result.costs:
        parts = (
            f"{_amount_text(result.costs[name], result.unit)} {name.replace('_', ' ')}"
            for name in ("covering", "driving_through")
        )
        lines.append(("of which", ", ".join(parts)))
    if result.metres is not None:
        lines.append(("distance", in_words(result.metres, "m")))
    if result.seconds is not None:
        lines.append(("duration", f"{in_words(result.seconds, 's')} on the road"))
    if result.penalties:
        lines.append(("penalties", penalty_words(result.penalties)))
    return lines


def _objective_text(result: "Result", value: float) -> str:
    return objective_words(result, value) if result.unit else number_text(value)


def _skipped_lines(result: "Result") -> list[tuple[str, str]]:
    stops = [_stop_text(stop) for stop in result.skipped or () if "to_node" not in stop]
    streets = [_street_text(street) for street in result.skipped or () if "to_node" in street]
    lines = [("skipped", _abridged(stops, ", "))] if stops else []
    if streets:
        names = _abridged(list(dict.fromkeys(streets)), ", ")
        lines.append(("skipped", f"{len(streets)} of the streets to cover: {names}"))
    return lines


def _unserved_lines(result: "Result") -> list[tuple[str, str]]:
    names: dict[str, list[str]] = {}
    for stop in result.stops or ():
        if "reason" in stop:
            names.setdefault(stop["reason"], []).append(_stop_text(stop))
    return [("unserved", f"{_abridged(own, ', ')}: {reason}") for reason, own in names.items()]


def _fleet_text(result: "Result", number: int, size: str) -> str:
    stops = [stop for stop in result.stops or () if stop.get("route") == number]
    if not stops:
        return size
    names = [_stop_text(stop) for stop in stops if stop["role"] == "customer"]
    vehicle = stops[0]["vehicle"]
    parts = [size] if vehicle == "vehicle" else [_abridged([vehicle]), size]
    if "arrival" in stops[-1]:
        parts.append(f"from {_time_text(stops[0]['start'])} to {_time_text(stops[-1]['arrival'])}")
    return ", ".join(parts) + (f": {_abridged(names, ', ')}" if names else "")


def _stop_lines(result: "Result", route: "Route", number: int) -> list[tuple[str, str]]:
    stops = [stop for stop in result.stops or () if stop.get("route") == number]
    if not route.times:
        names = [_stop_text(stop) for stop in stops if stop["role"] == "customer"]
        return [("stops", _abridged(names, ", "))] if names else []
    unnamed = [{"node": v} | times for v, times in zip(route.served, route.times, strict=False)]
    lines = []
    for stop in stops or unnamed:
        times = [f"{name} {_time_text(stop[name])}" for name in TIMES if name in stop]
        if times:
            lines.append(("", f"{_abridged([_stop_text(stop)])}: {', '.join(times)}"))
    return lines


def _stop_text(stop: Mapping[str, Any]) -> str:
    """Return what people call a stop: its name, or else its position or its node."""
    position = f"@{stop['longitude']},{stop['latitude']}" if "longitude" in stop else None
    return str(stop.get("name") or position or stop["node"])


def _street_text(street: Mapping[str, Any]) -> str:
    return str(street.get("name") or f"{street['node']} to {street['to_node']}")


def _size_text(route: "Route") -> str:
    steps = len(route.nodes) - 1
    if route.covered_at is None or route.vehicle is not None:
        return f"{len(route.served)} served in {steps} steps"
    served = f"{len(route.served)} served, " if route.served else ""
    return f"{served}{len(route.covered_at)} of {steps} steps covering"


def _amount_text(value: float, unit: str | None) -> str:
    """A figure with no unit is a benchmark's, of which every digit may count."""
    return in_words(value, unit) if unit else number_text(value)


def _time_text(time: Any) -> str:
    return time if isinstance(time, str) else number_text(time)


def number_text(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.12g}"


def _abridged(labels: Sequence[Hashable], separator: str = " ") -> str:
    if len(labels) > _MOST_SHOWN:
        labels = [*labels[:_FIRST_SHOWN], "...", *labels[-_LAST_SHOWN:]]
    # A label with a control character must not steer the terminal.
    return separator.join(str(p) if str(p).isprintable() else repr(p) for p in labels)

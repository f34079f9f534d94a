"""Figures for people: rounded, with their units, and never more flattering than the truth."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import Result

SECONDS_IN = {"s": 1, "min": 60, "h": 3600}
# Allows for the rounding of a gap that is exactly a round figure.
_NOISE = 1e-9


def in_words(value: float, unit: str | None) -> str:
    """Round an amount for the eye."""
    if unit == "m" and round(value) >= 1000:
        return f"{value / 1000:,.2f} km"
    if unit == "m":
        return f"{value:.{1 if 0 < value < 10 else 0}f} m"
    if unit in SECONDS_IN:
        return _duration_words(value * SECONDS_IN[unit])
    text = f"{value:,}" if isinstance(value, int) else f"{value:,.8g}"
    return f"{text} {unit}" if unit else text


def _duration_words(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if round(seconds / 60) >= 60:
        return "{} h {} min".format(*divmod(round(seconds / 60), 60))
    if minutes >= 10:
        return f"{round(seconds / 60)} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def travel_words(metres: float | None, seconds: float | None) -> str:
    """Return "3.20 km, 6 min 5 s", or as much of that as is known."""
    amounts = ((metres, "m"), (seconds, "s"))
    return ", ".join(in_words(value, unit) for value, unit in amounts if value is not None)


def penalty_words(penalties: dict[str, float]) -> str:
    """A penalty has no unit, since it is neither driven nor waited."""
    return ", ".join(f"{rounded(cost)} for {name}" for name, cost in penalties.items())


def rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def objective_words(result: "Result", value: float) -> str:
    """Return the objective or its bound. With penalties in it, that is no distance or time."""
    return rounded(value) if result.unit and result.penalties else in_words(value, result.unit)


def percent_up(share: float, digits: int = 2) -> str:
    """Round up, so that a gap never looks smaller than it is."""
    steps = math.ceil(share * 100 * 10**digits * (1 - _NOISE))
    return f"{steps / 10**digits:.{digits}f}%"


def gap_words(result: "Result", digits: int = 2) -> str:
    assert result.gap is not None and result.objective is not None and result.bound is not None
    whole = "objective" if abs(result.objective) >= abs(result.bound) else "bound"
    return f"{percent_up(result.gap, digits)} of the {whole}"


def headline(result: "Result") -> str:
    """Return the value, and what is proven about it."""
    if result.objective is None:
        return "no route exists" if result.status == "infeasible" else "no route was found"
    value = objective_words(result, result.objective)
    value = f"cost {value} with penalties" if result.penalties else value
    if result.status == "optimal":
        return f"{value}, proven optimal"
    if result.gap is None or result.bound is None:
        return f"{value}, not proven optimal"
    if not 0 <= result.bound <= result.objective:
        bound = objective_words(result, result.bound)
        return f"{value}, not proven optimal: the bound is {bound}, a gap of {gap_words(result)}"
    unit = None if result.penalties else result.unit
    better = "quicker" if unit in SECONDS_IN else "shorter" if unit else "cheaper"
    return f"{value}, not proven optimal: the best is at most {percent_up(result.gap)} {better}"


def unread_words(counts: dict[str, int]) -> str:
    listed = ", ".join(f"{key} ({count})" for key, count in counts.items())
    return f"the route passes tags of the map that were not applied: {listed}"

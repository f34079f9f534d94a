"""Times of day, as the times since the start that an instance has."""

import datetime
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...base.errors import InputError, shown
from ...problems.source import DAY_SECONDS, Shift
from ..formats.syntax import text
from ..formats.time_columns import UNIT_WORDS
from ..options import UNIT_SECONDS

# Timetables count on past midnight, as in 25:30.
_CLOCK = re.compile(
    r"(\d{1,2})(?::([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?)?",
    re.IGNORECASE,
)


def clock_seconds(value: Any) -> float | None:
    """Return the seconds since midnight, or None for what is no clock time."""
    if isinstance(value, datetime.time):
        value = value.isoformat()
    match = _CLOCK.fullmatch(value.strip()) if isinstance(value, str) else None
    if not match or not (match[2] or match[4]):
        return None
    hours = int(match[1])
    if match[4]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return 3600 * hours + 60 * int(match[2] or 0) + float(match[3] or 0)


@dataclass
class Timing:
    """Converts what is given as a clock time; a number is a time since the start already."""

    start: float | None
    unit_seconds: int | None
    # The horizon, once it is known.
    horizon: Any = None

    @staticmethod
    def of(start: Any, unit: str | None, known_unit_seconds: int | None) -> "Timing":
        unit_seconds = UNIT_SECONDS[unit] if unit else known_unit_seconds
        if known_unit_seconds and unit_seconds != known_unit_seconds:
            raise InputError(f"the travel times are in seconds, so --time-unit cannot be {unit}")
        seconds = None if start is None else clock_seconds(start)
        if start is not None and seconds is None:
            raise InputError(f"the start {shown(start)} is no clock time such as 08:00")
        timing = Timing(seconds, unit_seconds)
        if start is not None:
            timing._unit(start)
        return timing

    @property
    def shift(self) -> Shift | None:
        if self.start is None or self.unit_seconds is None:
            return None
        return Shift(self.start, self.unit_seconds)

    def set_horizon(self, given: Any) -> Any:
        """A clock time that is not after the start is on the next day."""
        if isinstance(given, str) and text.is_number(given):
            given = text.number(given, "horizon", None)
        if (seconds := self._since_start(given)) is not None:
            given = self._in_units(seconds if seconds > 0 else seconds + DAY_SECONDS, given)
        self.horizon = given
        return given

    def window(self, earliest: Any, latest: Any) -> list[Any]:
        """None leaves that side open. Until there is a horizon, an open end is infinite."""
        opens = self._since_start(earliest)
        closes = self._since_start(latest)
        if None not in (earliest, latest) and (opens is None) != (closes is None):
            raise InputError(f"the window {earliest} to {latest} mixes a clock time and a number")
        opens, closes = self._on_their_days(opens, closes)
        if closes is not None and self._closes_tomorrow(opens, closes, latest):
            closes += DAY_SECONDS
        if opens is not None and closes is not None and opens > closes:
            raise InputError(f"the window opens at {earliest}, after it closes at {latest}")
        if closes is not None and closes < 0:
            raise InputError(f"the window closes at {latest}, before the route starts")
        first = earliest if opens is None else self._in_units(max(opens, 0), earliest)
        last = latest if closes is None else self._in_units(closes, latest)
        if last is None:
            last = (
                max(self.horizon, first or 0) if isinstance(self.horizon, int | float) else math.inf
            )
        return [first or 0, last]

    def duration(self, given: Any, unit_word: str = "") -> Any:
        """Read 0:05 as five minutes, and a number in the unit that its column's title names."""
        if (seconds := clock_seconds(given)) is not None:
            return self._in_units(seconds, given)
        if unit_word in UNIT_WORDS and self.unit_seconds and given:
            return self._in_units(given * UNIT_WORDS[unit_word], given)
        return given or 0

    def _closes_tomorrow(self, opens: float | None, closes: float, latest: Any) -> bool:
        """A shop may be open until midnight, or into the night."""
        is_midnight = clock_seconds(latest) == 0
        return closes <= 0 and (is_midnight or (opens is not None and opens > closes))

    def _on_their_days(
        self, opens: float | None, closes: float | None
    ) -> tuple[float | None, float | None]:
        """In a shift that lasts past midnight, a time before the start is tomorrow's."""
        if self.shift is None or not isinstance(self.horizon, int | float):
            return opens, closes
        length = self.horizon * self.shift.unit_seconds
        if self.shift.start + length <= DAY_SECONDS:
            return opens, closes
        if opens is not None and closes is not None and closes < opens:
            return opens, closes + DAY_SECONDS
        has_passed = closes < 0 if closes is not None else (opens or 0) + DAY_SECONDS <= length
        later = DAY_SECONDS if has_passed else 0
        return opens and opens + later, closes and closes + later

    def _since_start(self, given: Any) -> float | None:
        if (seconds := clock_seconds(given)) is None:
            return None
        if self.start is None:
            raise InputError(f"{given} is a clock time; say when the route leaves with --start")
        return seconds - self.start

    def _unit(self, given: Any) -> int:
        if self.unit_seconds is None:
            cause = f"{given} is a clock time; give the unit of the travel times with --time-unit"
            raise InputError(f"{cause} {'|'.join(UNIT_SECONDS)}")
        return self.unit_seconds

    def _in_units(self, seconds: float, given: Any) -> float:
        time = seconds / self._unit(given)
        return int(time) if time.is_integer() else time


def leave_horizon_open(data: dict[str, Any]) -> None:
    """Set a horizon that no route reaches. What is malformed is left to the instance."""
    with suppress(TypeError, ValueError, KeyError, IndexError, OverflowError):
        windows = data["windows"]
        moments = [time for _, *window, _ in windows for time in window if time < math.inf]
        services = sum(service for *_, service in windows)
        # Some best route takes no edge twice between one service and the next.
        travel = (len(windows) + 1) * sum(edge[3] for edge in data["edges"])
        data["horizon"] = math.ceil(max(moments, default=0) + services + travel) + 1
        data["windows"] = [
            [v, opens, min(ends, data["horizon"]), s] for v, opens, ends, s in windows
        ]

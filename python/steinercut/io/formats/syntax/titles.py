"""The titles of columns, whatever their case, spacing and unit."""

import re

_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$|°$")


def key_of(title: str) -> str:
    return re.sub(r"[\s_#-]+", "", title.lower())


def key_without_unit(title: str) -> str:
    return key_of(_UNIT.sub("", title))


def unit_of(title: str) -> str:
    """Return "min" for "Service (min)"."""
    found = _UNIT.search(title)
    return found[0].strip("()[] ").lower() if found else ""


def words_of(title: str) -> list[str]:
    """Return the words of "stop_lat", "stopLat" or "Stop Lat (deg)", without the unit."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _UNIT.sub("", title))
    return re.findall(r"[^\W_]+", spaced.lower())

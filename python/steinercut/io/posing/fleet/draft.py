"""A fleet's jobs and vehicles while their places are still wishes, and their loads have names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ....base.errors import named, shown
from ...document import Origin
from ..places import Wish

# The amount of each measure. The one with no name is "".
Load = dict[str, float]


@dataclass
class Listed:
    """The records of one key of the instance, and where they were given."""

    records: list[Any] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    origin: Origin | None = None


@dataclass
class Draft:
    jobs: Listed = field(default_factory=Listed)
    pairs: list[list[Any]] = field(default_factory=list)
    vehicles: Listed = field(default_factory=Listed)
    # The rows of the stops that only say where a depot is.
    named_depots: list[Wish] = field(default_factory=list)

    def ends(self) -> Iterator[Wish]:
        for vehicle in self.vehicles.records:
            yield from (vehicle[key] for key in ("start", "end") if vehicle.get(key) is not None)

    def number_measures(self, doubts: list[str]) -> list[str]:
        """Turn each load into a list, and return the names of its measures."""
        # Each load, as its record and its key there.
        loads: list[tuple[Any, str | int]] = [(pair, 2) for pair in self.pairs if pair[2:]]
        for way in ("delivery", "pickup"):
            loads += [(job, way) for job in self.jobs.records if way in job]
        limited = [vehicle for vehicle in self.vehicles.records if vehicle.get("capacity")]
        measures = list(dict.fromkeys(name for record, key in loads for name in record[key]))
        held = list(dict.fromkeys(name for vehicle in limited for name in vehicle["capacity"]))
        # One kind of load and one capacity belong together, unless both name their units.
        if len(measures) == len(held) == 1 and "" in (*measures, *held):
            for vehicle in limited:
                vehicle["capacity"] = {measures[0]: vehicle["capacity"][held[0]]}
            held = measures
        if unmatched := [shown(name or "demand") for name in measures if name not in held]:
            doubts.append(
                f"no vehicle has a capacity for the {named('load', unmatched)}, so any amount fits"
            )
        if unmatched := [shown(name or "demand") for name in held if name not in measures]:
            doubts.append(
                f"no job has the {named('load', unmatched)}, so that capacity limits nothing"
            )
        totals = [sum(record[key].get(name, 0) for record, key in loads) for name in measures]
        for record, key in loads:
            record[key] = [record[key].get(name, 0) for name in measures]
        for vehicle in self.vehicles.records:
            own = vehicle.pop("capacity", None)
            if own and measures:
                vehicle["capacity"] = [
                    own.get(name, int(most) + 1)
                    for name, most in zip(measures, totals, strict=True)
                ]
        return measures

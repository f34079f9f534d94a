"""Following one route with the numbers as given: its times and loads, and the rules it breaks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ...base.errors import shown
from ..costs import Exact, exact_total, written
from ..instance import need
from ..limits import Gauge
from .records import Job, Kind, Load, Pair, Window
from .scales import Scales


class Timeline:
    """`times` are those of the route's steps. The methods raise CheckError."""

    def __init__(
        self,
        kind: Kind,
        jobs: list[Job],
        pairs_of: Mapping[int, list[Pair]],
        scales: Scales,
        name_of: Callable[[int], str],
    ) -> None:
        self._kind = kind
        self._jobs = jobs
        self._pairs_of = pairs_of
        self._scales = scales
        self._name_of = name_of

    def times(
        self, visits: Sequence[Mapping[str, Any]], steps: Sequence[float]
    ) -> Iterator[dict[str, float]]:
        """Yield the times of each visit, and then the arrival at the end."""
        kind = self._kind
        now = written(kind.shift[0])
        here = 0
        taken = 0
        for visit in visits:
            at = visit["at"]
            now += exact_total(steps[here:at])
            here = at
            arrival = now
            if "job" in visit:
                job = self._jobs[visit["job"]]
                late = f"the route is late at {self._name_of(visit['job'])}"
                start = self._start(now, job.windows or [(0, None)], late)
                here += bool(job.edges)
                now = start + written(job.service) + exact_total(steps[at:here])
            else:
                is_next = visit["break"] == taken < len(kind.breaks)
                need(is_next, f"break {shown(visit['break'])} is not the vehicle's next")
                earliest, latest, duration = kind.breaks[taken]
                start = self._start(now, [(earliest, latest)], f"break {taken} begins too late")
                now = start + written(duration)
                taken += 1
            moments = {"arrival": arrival, "wait": start - arrival, "start": start, "end": now}
            yield {name: _plain(moment) for name, moment in moments.items()}
        now += exact_total(steps[here:])
        need(self._is_by(now, kind.shift[1]), f"a route ends at {_plain(now)}, after its shift")
        need(all(self._is_by(now, rest[1]) for rest in kind.breaks[taken:]), "a break is missed")
        yield {"arrival": _plain(now)}

    def loads(self, order: list[int]) -> list[Load]:
        """Return the load at the start and after each job."""
        nothing: list[Exact] = [0] * self._scales.measure_count
        load = self._changed(nothing, [self._jobs[job].delivery for job in order], [])
        loads = [load]
        position = {job: at for at, job in enumerate(order)}
        for at, job in enumerate(order):
            pairs = self._pairs_of.get(job, [])
            for pair in pairs:
                is_kept = (
                    position.get(pair.first, len(order)) <= at <= position.get(pair.second, -1)
                )
                if not is_kept:
                    first, second = map(self._name_of, (pair.first, pair.second))
                    need(False, f"one vehicle must serve {first} and then {second}")
            taken = [self._jobs[job].pickup, *(pair.load for pair in pairs if pair.first == job)]
            left = [self._jobs[job].delivery, *(pair.load for pair in pairs if pair.second == job)]
            loads.append(load := self._changed(load, taken, left))
        if self._kind.capacity is not None:
            room = self._scales.padded(self._kind.capacity)
            for load in loads:
                fits = map(Gauge.within, self._scales.loads, load, room)
                need(all(fits), f"a load of {list(map(_plain, load))} exceeds the capacity")
        return [list(map(_plain, load)) for load in loads]

    def _changed(self, load: list[Exact], more: list[Load], less: list[Load]) -> list[Exact]:
        changed = list(load)
        for sign, loads in ((1, more), (-1, less)):
            for amounts in loads:
                for measure, amount in enumerate(amounts):
                    changed[measure] += sign * written(amount)
        return changed

    def _start(self, arrival: Exact, windows: list[Window], fault: str) -> Exact:
        openings = [earliest for earliest, latest in windows if self._is_by(arrival, latest)]
        need(openings, fault)
        return max(arrival, written(min(openings)))

    def _is_by(self, moment: Exact, latest: float | None) -> bool:
        clock = self._scales.clock
        return latest is None or clock is None or clock.gauge.within(moment, latest)


def _plain(number: Exact) -> float:
    return number.numerator if number.denominator == 1 else float(number)

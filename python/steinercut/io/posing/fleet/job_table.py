"""A table of stops as a fleet's jobs, with their loads, windows, prizes, skills and order."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from ....base.errors import InputError, shown
from ...document import Document, counting, errors_in
from ...formats import time_columns
from ...formats.syntax.titles import key_of
from ...options import listed
from ..clocks import Timing
from ..kerbs import read_sides
from ..places import Places, Wish
from ..stop_table import PRIZES, StopTable
from ..window_columns import unit_doubts, windows_in
from . import cells
from .draft import Draft, Listed, Load

_DELIVERY = ("demand", "load", "delivery", "deliver", "drop", "quantity", "qty")
_PICKUP = ("pickup", "collect", "collection")
_CARRIED = ("carried", "shipment")
_SKILLS = ("skills", "skill", "needs", "requires")
_AFTER = ("after", "predecessors", "predecessor")
# These may be loads, and are taken for one only if a vehicle has a capacity of that name.
_LIKE_LOADS = ("weight", "volume", "mass", "pallets", "parcels", "packages", "kg", "size", "amount")


class JobTable:
    def __init__(
        self, given: Any, document: Document, places: Places, options: dict[str, Any]
    ) -> None:
        self._stops = StopTable(given, document, places, options)
        self._table = table = self._stops.table
        self._document = document
        self._options = options
        ignored = set(map(key_of, listed(options.get("ignore_columns"))))
        self._taken = {at for at, title in enumerate(table.header) if key_of(title) in ignored}

    def add_to(self, draft: Draft, timing: Timing) -> None:
        wishes = self._stops.wishes()
        origin = self._stops.origin
        read_sides(self._table, wishes, self._document.doubts)
        with errors_in(origin.file), counting(origin.counted):
            held = {name for own in draft.vehicles.records for name in own.get("capacity") or ()}
            jobs = self._jobs(wishes, held, timing)
            rows = self._rows_of_jobs(wishes, jobs, draft)
            job_of = {row: at for at, own in enumerate(rows) for row in own}
            draft.pairs = self._pairs(wishes, job_of)
        for own in rows:
            jobs[own[0]]["nodes"] = [wishes[row] for row in own]
        lines = [self._table.rows[own[0]][0] for own in rows]
        draft.jobs = Listed([jobs[own[0]] for own in rows], lines, origin)

    def _jobs(
        self, wishes: list[Wish], held: Collection[str], timing: Timing
    ) -> list[dict[str, Any]]:
        table = self._table
        columns: dict[str, list[Any]] = {"name": [wish.name for wish in wishes]}
        columns |= self._times(timing)
        self._carried = self._loads(cells.measures_under(table, _CARRIED, self._taken))
        columns["pickup"] = self._loads(cells.measures_under(table, _PICKUP, self._taken))
        deliveries = cells.measures_under(table, _DELIVERY, self._taken)
        for measure in sorted(set(held) - {"", *deliveries}):
            if (column := self._column([measure])) is not None:
                deliveries[measure] = column
        columns["delivery"] = self._loads(deliveries)
        columns["prize"] = cells.numbers_in(table, self._column(PRIZES), "prize")
        columns["skills"] = cells.skills_in(table, self._column(_SKILLS))
        if self._options.get("serve_what_fits"):
            columns["priority"] = cells.numbers_in(table, self._column(["priority"]), "priority")
        self._doubt_unused(["priority"], "counts only with --serve-what-fits")
        self._doubt_unused(_LIKE_LOADS, "may be a load, but no vehicle has a capacity of that name")
        rows = zip(*columns.values(), strict=True)
        return [
            {
                key: value
                for key, value in zip(columns, row, strict=True)
                if value or (value, key) == (0, "prize")
            }
            for row in rows
        ]

    def _times(self, timing: Timing) -> dict[str, list[Any]]:
        table = self._table
        found = time_columns.find(table, self._options)
        used = [
            column for own in (found, *cells.further_windows(table, found)) for column in own.used
        ]
        self._taken.update(used)
        suspects = time_columns.suspects(table, self._options)
        if unused := [column for column in suspects if column not in used]:
            remedy = "name them with --window-columns or --service-column"
            self._document.doubts.append(time_columns.doubt_of(table, unused, remedy))
        self._document.doubts += unit_doubts(table, found, timing)
        only_service = time_columns.TimeColumns(None, None, None, found.service)
        return {
            "service": [service for *_, service in windows_in(table, only_service, timing)],
            "windows": [[own[:2] for own in row] for row in cells.periods_in(table, found, timing)],
        }

    def _loads(self, columns: dict[str, int]) -> list[Load]:
        self._taken.update(columns.values())
        amounts = {name: cells.numbers_in(self._table, at, "load") for name, at in columns.items()}
        rows = range(len(self._table.rows))
        return [{name: own[at] for name, own in amounts.items() if own[at]} for at in rows]

    def _rows_of_jobs(
        self, wishes: list[Wish], jobs: list[dict[str, Any]], draft: Draft
    ) -> list[list[int]]:
        """Rows of one group are one job. A row that a depot is named after may be none."""
        title = self._options.get("stops_group")
        column = None if title is None else self._table.column([str(title)], "groups")
        groups = [""] * len(jobs) if column is None else self._table.texts(column)
        depots = {str(wish.node) for wish in draft.ends()}
        rows: dict[str | int, list[int]] = defaultdict(list)
        for at, (wish, job, group) in enumerate(zip(wishes, jobs, groups, strict=True)):
            if wish.name in depots and job.keys() <= {"name"}:
                draft.named_depots.append(wish)
                continue
            own = rows[group or at]
            if own and job | {"name": None} not in ({"name": None}, jobs[own[0]] | {"name": None}):
                cause = f"the stops of the group {shown(group)} differ in their loads or times"
                raise InputError(
                    f"{cause}; give those in its first row", line=self._table.rows[at][0]
                )
            own.append(at)
        return list(rows.values())

    def _pairs(self, wishes: list[Wish], job_of: dict[int, int]) -> list[list[Any]]:
        table = self._table
        column = self._column(_AFTER)
        by_word = self._jobs_by_word(wishes, job_of)
        pairs: list[list[Any]] = []
        for at, cell in enumerate([""] * len(wishes) if column is None else table.texts(column)):
            line = table.rows[at][0]
            earlier = [cell] if cell.casefold() in by_word else cells.items_of(cell)
            if self._carried[at] and len(earlier) != 1:
                raise InputError(
                    "a load that is carried here needs one stop under 'after'", line=line
                )
            for word in earlier if at in job_of else ():
                found = by_word.get(word.casefold(), set())
                if len(found) != 1 or job_of[at] in found:
                    fault = (
                        "is this stop" if len(found) == 1 else f"names {len(found) or 'no'} stops"
                    )
                    raise InputError(f"{shown(word)} under 'after' {fault}", line=line)
                pairs.append([min(found), job_of[at], *filter(None, [self._carried[at]])])
        return pairs

    def _jobs_by_word(self, wishes: list[Wish], job_of: dict[int, int]) -> dict[str, set[int]]:
        """A stop goes by its name, or else by its id, or else by its node."""
        column = self._table.find(["id", "stop_id", "job_id"])
        ids = [""] * len(wishes) if column is None else self._table.texts(column)
        nodes = ["" if wish.point else str(wish.node) for wish in wishes]
        by_word: dict[str, set[int]] = {}
        for words in (nodes, ids, [wish.name or "" for wish in wishes]):
            own = defaultdict(set)
            for row, job in job_of.items():
                own[words[row].casefold()].add(job)
            by_word |= own
        by_word.pop("", None)
        return by_word

    def _column(self, names: Collection[str]) -> int | None:
        column = self._table.find(names)
        if column is None or column in self._taken:
            return None
        self._taken.add(column)
        return column

    def _doubt_unused(self, names: Collection[str], why: str) -> None:
        for name in names:
            if (column := self._column([name])) is not None:
                title = shown(self._table.header[column])
                doubt = f"the stops' column {title} is not used: it {why}"
                self._document.doubts.append(f"{doubt}; accept that with --ignore-columns")

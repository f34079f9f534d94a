"""Our figures beside those of a printed table."""

from statistics import fmean
from typing import Any

from . import measures
from .printed import Choice, Column, PrintedTable
from .records import Record
from .report import best_values
from .tables import Table

# In a row's keys, this stands for every value, and the other for a setting that is not given.
ANY = "all"
NOT_SET = "-"
NO_FIGURE = "-"
# Marks a mean over only some of the runs, since the others lack the statistic.
PARTIAL = "*"


class Comparison:
    def __init__(self, records: list[Record]) -> None:
        self._runs = [run for run in records if "recipe" in run]
        self._best = best_values(records)
        self._by_identity = {_identity(run, {}): run for run in self._runs}

    def table(self, printed: PrintedTable, apart: bool) -> Table:
        """A cell holds "ours (printed)", or with `apart` each has a column. Rows need a run."""
        header = [*printed.keys, "runs"]
        for column in printed.columns:
            header += [column.title, f"{column.title}, printed"] if apart else [column.title]
        header += [column.title for column in printed.our_columns]
        rows = [self._row(printed, entries, apart) for entries in printed.rows]
        title = printed.title if apart else f"{printed.title}: ours (printed)"
        return Table(title, header, [row for row in rows if row])

    def _row(self, printed: PrintedTable, entries: list[str], apart: bool) -> list[Any]:
        keys = entries[: len(printed.keys)]
        figures = entries[len(printed.keys) :]
        by_keys = {name: [key] for name, key in zip(printed.keys, keys, strict=True) if key != ANY}
        runs = _chosen(_chosen(self._runs, printed.where), by_keys)
        count = max((len(_chosen(runs, column.where)) for column in printed.columns), default=0)
        if not count:
            return []
        row: list[Any] = [*keys, count]
        for column, figure in zip(printed.columns, figures, strict=True):
            ours = self._figure(column, runs)
            row += [ours, figure] if apart else [f"{ours} ({figure})"]
        return row + [self._figure(column, runs) for column in printed.our_columns]

    def _figure(self, column: Column, runs: list[Record]) -> str:
        values = [self._value(column, run) for run in _chosen(runs, column.where)]
        known = [value for value in values if value is not None]
        if not known:
            return NO_FIGURE
        if column.statistic in measures.COUNTS:
            return _rounded(sum(known))
        return _rounded(fmean(known)) + PARTIAL * (len(known) < len(values))

    def _value(self, column: Column, run: Record) -> float | None:
        measure = measures.measure(column.statistic, column.families)
        value = measure(run, self._best[run["instance_hash"]])
        if not column.percent_of or value is None:
            return value
        other = self._by_identity.get(_identity(run, column.percent_of))
        whole = measure(other, self._best[other["instance_hash"]]) if other else None
        return 100 * value / whole if whole else None


def _settings(run: Record) -> dict[str, str]:
    settings = run["recipe"] | {"method": run["method"], "solver": run["solver"]}
    return {name: str(value) for name, value in settings.items() if value is not None}


def _identity(run: Record, changes: dict[str, Any]) -> tuple[Any, ...]:
    settings = _settings(run) | {name: str(value) for name, value in changes.items()}
    return frozenset(settings.items()), run["seed"], run["time_limit"]


def _chosen(runs: list[Record], choice: Choice) -> list[Record]:
    def fits(settings: dict[str, str]) -> bool:
        return all(settings.get(name, NOT_SET) in values for name, values in choice.items())

    return [run for run in runs if fits(_settings(run))]


def _rounded(value: float) -> str:
    """Two decimals, as the papers print, but none from a hundred on."""
    return f"{value:.0f}" if abs(value) >= 100 else f"{round(value, 2):g}"

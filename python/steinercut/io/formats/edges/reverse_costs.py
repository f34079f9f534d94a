"""The columns that give a street's cost against the direction of its row."""

import re
from typing import Any, NamedTuple

from ...streets.one_way import Opening
from ..syntax.table import Table
from ..syntax.titles import words_of
from .columns import Columns

_OF_COST = ("reverse_cost", "rcost", "cost_reverse", "reverse_co", "rev_cost")
# ArcGIS has FT_Minutes and TF_Minutes, and TransCAD has AB_Time and BA_Time.
_OPPOSITES = {"ft": "tf", "ab": "ba", "forward": "backward", "fwd": "bwd"}
_BACKWARDS = {"reverse", "rev", "backward", "back"}
_SHAPEFILE_LETTERS = 10


class Column(NamedTuple):
    title: str
    values: list[Any]
    # Whether these are the lengths of the lines, and no column of the table.
    is_measured: bool = False


class ReverseCosts(NamedTuple):
    openings: list[Opening]
    columns: list[Column]


def read(table: Table, others: Columns, amounts: list[Column]) -> ReverseCosts | None:
    """`amounts` are the cost and perhaps the time along each row.

    A negative cost closes a direction. pgRouting's do so whatever is taken for the weight.
    """
    of_cost = others.find(_OF_COST)
    twins = [_twin(others, column.title) for column in amounts]
    if of_cost is None and not any(twins):
        _doubt_unused(others)
        return None

    def costs(title: str, noun: str) -> list[Any]:
        return table.costs(table.header.index(title), noun)

    cost = others.find(["cost"])
    if of_cost:
        forwards = costs(cost, "cost") if cost else amounts[0].values
        backwards = costs(of_cost, "reverse cost")
    else:
        column, twin = next(pair for pair in zip(amounts, twins, strict=True) if pair[1])
        forwards = column.values
        backwards = costs(str(twin), f"reverse {column.title}")

    def reverse_of(column: Column, twin: str | None) -> Column:
        if twin:
            return Column(column.title, costs(twin, f"reverse {column.title}"))
        return Column(column.title, backwards) if column.values == forwards else column

    pairs = zip(forwards, backwards, strict=True)
    openings = [Opening((along or 0) >= 0, against >= 0) for along, against in pairs]
    return ReverseCosts(openings, list(map(reverse_of, amounts, twins)))


def _twin(columns: Columns, title: str) -> str | None:
    words = words_of(title)
    names = [f"{word}_{title}" for word in _BACKWARDS] + [f"{title}_{word}" for word in _BACKWARDS]
    if not _OPPOSITES.keys().isdisjoint(words):
        names.append("_".join(_OPPOSITES.get(word, word) for word in words))
    # Cut short, reverse_cost_s is not to be told from reverse_cost.
    if not re.match("co", title, re.IGNORECASE):
        names.append(f"reverse_{title}"[:_SHAPEFILE_LETTERS])
    return columns.find(sorted(names, key=len, reverse=True))


def _doubt_unused(columns: Columns) -> None:
    for title in columns.titles:
        words = words_of(title)
        if len(words) > 1 and not {"reverse", "tf", "ba"}.isdisjoint(words):
            remedy = "name the column for the other direction with --weight"
            columns.leave_aside(title, "may hold costs against the streets' direction", remedy)

"""A result as CSV, with one row per stop."""

from ..._result import Result
from ...problems.instance import Instance
from .spreadsheet import csv_text
from .stops import stops_of


def text_of(instance: Instance, result: Result) -> str:
    points = instance._points()
    axes = ("longitude", "latitude") if instance._source.geographic else ("x", "y")
    rows = [
        stop | dict(zip(axes, points.get(node, ()), strict=False))
        for node, stop in stops_of(instance, result)
    ]
    header = list(
        dict.fromkeys(["route", "order", "node", "role", *(key for row in rows for key in row)])
    )
    # The mark tells spreadsheets that the labels are UTF-8.
    return "\ufeff" + csv_text([header, *([row.get(key) for key in header] for row in rows)])

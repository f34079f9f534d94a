"""The names and further columns of a table of stops."""

from ...problems.source import Stop
from .syntax.table import Table
from .syntax.titles import words_of

NAMES = ("name", "stop_name", "label", "title", "customer", "stop", "address", "id", "stop_id")


def described(table: Table, used: set[int | None]) -> list[Stop]:
    """Return a stop for each row, with its name and the cells of the columns not yet `used`."""
    free = [column for column in range(len(table.header)) if column not in used]
    named = _name_column(table, free)
    others = [column for column in free if column != named]
    titles = _distinct([table.header[column] or f"column {column + 1}" for column in others])
    names = table.texts(named) if named is not None else [""] * len(table.rows)
    stops = []
    for at, name in enumerate(names):
        cells = zip(titles, (table.plain_value(at, column) for column in others), strict=True)
        stops.append(Stop(name=name or None, columns=dict(cells)))
    return stops


def _name_column(table: Table, free: list[int]) -> int | None:
    """A title such as "Customer name" comes after "name" itself, and before an id."""
    titles = {column: words_of(table.header[column]) for column in free}
    for name in NAMES:
        exact = [column for column, words in titles.items() if words == words_of(name)]
        ending = [column for column, words in titles.items() if words[-1:] == [name] == ["name"]]
        if found := exact or ending:
            return found[0]
    return None


def _distinct(titles: list[str]) -> list[str]:
    distinct: list[str] = []
    for title in titles:
        while title in distinct:
            title += "'"
        distinct.append(title)
    return distinct

"""Every edge weight type and matrix format of TSPLIB 95."""

from collections.abc import Callable

import numpy as np

from ....base.arrays import Reals
from ....base.errors import InputError, shown
from ....problems.matrices import evened
from ..syntax import text as words
from ..syntax.limits import MOST_MATRIX_NODES
from .keywords import KeywordFile

# Below this, floats still tell whole numbers apart, so distances can be rounded to them.
_MOST_COORDINATE = 1e15


def _nearest(distance: Reals) -> Reals:
    return np.asarray(np.floor(distance + 0.5))


def _offsets(points: Reals) -> list[Reals]:
    return [np.abs(axis[:, None] - axis) for axis in points.T]


def _euclidean(points: Reals) -> Reals:
    distance: Reals = np.sqrt(sum(offset**2 for offset in _offsets(points)))
    return distance


def in_degrees(points: Reals) -> Reals:
    """Convert from the notation degrees.minutes."""
    degrees = np.trunc(points)
    return np.asarray(degrees + 5 * (points - degrees) / 3)


def _geographical(points: Reals) -> Reals:
    # TSPLIB's own value of pi, and its degrees.minutes notation, decide the published optima.
    latitude, longitude = (3.141592 * in_degrees(points) / 180).T
    q1 = np.cos(longitude[:, None] - longitude)
    q2 = np.cos(latitude[:, None] - latitude)
    q3 = np.cos(latitude[:, None] + latitude)
    angle = np.arccos(np.clip(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1))
    distance: Reals = np.floor(6378.388 * angle + 1)
    return distance


def _pseudo_euclidean(points: Reals) -> Reals:
    distance: Reals = np.ceil(np.sqrt(sum(offset**2 for offset in _offsets(points)) / 10))
    return distance


def _diffractometer(*speeds: float) -> Callable[[Reals], Reals]:
    """The time of the slowest of three motors; the first turns either way round."""

    def distance(points: Reals) -> Reals:
        phi, chi, two_theta = _offsets(points)
        turns = (np.minimum(phi, np.abs(phi - 360)), chi, two_theta)
        return _nearest(100 * np.max([t / s for t, s in zip(turns, speeds, strict=True)], axis=0))

    return distance


# Each type's number of coordinates, and its distances.
_METRICS: dict[str, tuple[int, Callable[[Reals], Reals]]] = {
    **{f"EUC_{d}D": (d, lambda p: _nearest(_euclidean(p))) for d in (2, 3)},
    **{f"MAN_{d}D": (d, lambda p: _nearest(np.sum(_offsets(p), axis=0))) for d in (2, 3)},
    **{f"MAX_{d}D": (d, lambda p: _nearest(np.max(_offsets(p), axis=0))) for d in (2, 3)},
    "CEIL_2D": (2, lambda p: np.ceil(_euclidean(p))),
    "GEO": (2, _geographical),
    "ATT": (2, _pseudo_euclidean),
    "XRAY1": (3, _diffractometer(1, 1, 1)),
    "XRAY2": (3, _diffractometer(1.25, 1.5, 1.15)),
}

# Whether a format lists the upper triangle by rows, and how far from the diagonal it starts.
# One triangle by columns is the other by rows.
_TRIANGLES = {
    f"{side}{diagonal}_{order}": ((side == "UPPER") == (order == "ROW"), 0 if diagonal else 1)
    for side in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for order in ("ROW", "COL")
}


def distance_matrix(file: KeywordFile) -> list[list[float]]:
    size = file.dimension(MOST_MATRIX_NODES)
    line, kind = file.word("EDGE_WEIGHT_TYPE")
    if kind == "EXPLICIT":
        return _explicit(file, size)
    if kind not in _METRICS:
        known = ", ".join(["EXPLICIT", *_METRICS])
        raise InputError(f"the weight type {shown(kind)} is not one of {known}", line=line)
    axes, metric = _METRICS[kind]
    places = np.array(per_node(file, "NODE_COORD_SECTION", *"xyz"[:axes]), dtype=float)
    if not (np.abs(places) < _MOST_COORDINATE).all():
        raise InputError("a coordinate is too large", line=file.section("NODE_COORD_SECTION").line)
    matrix = metric(places.reshape(size, axes)).astype(np.int64)
    np.fill_diagonal(matrix, 0)
    rows: list[list[float]] = matrix.tolist()
    return rows


def per_node(file: KeywordFile, name: str, *columns: str) -> list[list[float]]:
    """Return a section's numbers for nodes 1..n, each of which it must list once."""
    section = file.section(name)
    size = file.dimension()
    values: dict[int, list[float]] = {}
    for line, (word, *rest) in section.records("node", *columns):
        node = words.node(word, size, line)
        if node in values:
            raise InputError(f"node {node} is listed twice", line=line)
        values[node] = [words.number(w, c, line) for w, c in zip(rest, columns, strict=True)]
    if len(values) < size:
        cause = f"{name} lists {len(values)} of {size} nodes; is the file cut off?"
        raise InputError(cause, line=section.last_line)
    return [values[node] for node in range(1, size + 1)]


def _explicit(file: KeywordFile, size: int) -> list[list[float]]:
    line, layout = file.word("EDGE_WEIGHT_FORMAT")
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise InputError(f"unknown matrix format {shown(layout)}", line=line)
    section = file.section("EDGE_WEIGHT_SECTION")
    given = section.words()
    upper, skip = _TRIANGLES.get(layout, (True, 0))
    expected = size * size if layout == "FULL_MATRIX" else size * (size + 1) // 2 - skip * size
    if len(given) != expected:
        cause = f"{layout} needs {expected} weights for {size} nodes, not {len(given)}"
        raise InputError(
            cause + "; is the file cut off?" * (len(given) < expected), line=section.last_line
        )
    weights = [words.number(word, "weight", line) for line, word in given]
    for (line, word), weight in zip(given, weights, strict=True):
        if weight < 0:
            raise InputError(f"the weight {word} is negative", line=line)
    matrix = np.zeros((size, size), dtype=object)
    if layout == "FULL_MATRIX":
        matrix.flat[:] = weights
        uneven = np.argwhere(np.tril(matrix != matrix.T))
        if len(uneven) and file.word("TYPE")[1] != "ATSP" and not evened(matrix.tolist()):
            i, j = uneven[0]
            cause = f"the weights between nodes {j + 1} and {i + 1} differ by direction"
            cause += "; an asymmetric matrix needs TYPE: ATSP"
            raise InputError(cause, line=given[i * size + j][0])
    else:
        i, j = np.triu_indices(size, skip) if upper else np.tril_indices(size, -skip)
        matrix[i, j] = matrix[j, i] = np.array(weights, dtype=object)
    np.fill_diagonal(matrix, 0)
    rows: list[list[float]] = matrix.tolist()
    return rows

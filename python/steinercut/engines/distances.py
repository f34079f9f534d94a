"""All distances between some nodes of a two-way network."""

from .. import _core
from .._arrays import Ints, Reals
from .._run import Run


def distance_matrix(graph: _core.Graph, cost: Reals, stops: Ints, run: Run) -> Reals:
    """A node may be several stops. Raises OutOfTime."""
    table = _core.distance_table(graph, cost, _core.Way.either, stops, run.last_chance)
    return table.reshape(len(stops), len(stops))

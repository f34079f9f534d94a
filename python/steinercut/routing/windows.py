"""A time-window instance in scaled numbers."""

from dataclasses import dataclass

from .. import _core
from ..base.arrays import Ints, Reals


@dataclass(frozen=True)
class Task:
    """Stop 0 is the depot, and its `latest` is the horizon."""

    graph: _core.Graph
    cost: Reals
    time: Reals
    stops: Ints
    earliest: Reals
    latest: Reals
    service: Reals
    directed: bool = False

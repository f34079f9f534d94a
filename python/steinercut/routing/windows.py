"""A time-window instance in scaled numbers."""

from dataclasses import dataclass

from .. import _core
from ..base.arrays import Ints, Reals
from ..network.turns import TurnNetwork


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
    # With turns, `graph` is this network's, and the stops are junctions with several places.
    turning: TurnNetwork | None = None

    def places(self) -> list[Ints]:
        return self.turning.places(self.stops) if self.turning else list(self.stops[:, None])

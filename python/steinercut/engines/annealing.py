"""How hard a local search tries."""

import math
from dataclasses import dataclass

from .. import _core

# Beyond so many items, the steps grow only with the root of their number: each is slower, and an
# LP makes better use of the time.
MOST_ITEMS_IN_FULL = 200


@dataclass(frozen=True)
class Cooling:
    """One run of simulated annealing, for an instance of any size."""

    steps_per_item: int
    # The first temperature, as a share of what an item usually costs or brings.
    heat: float

    def plan(self, items: int, usual_cost: float, seed: int) -> _core.Annealing:
        counted = min(items, math.isqrt(MOST_ITEMS_IN_FULL * items))
        return _core.Annealing(self.steps_per_item * counted, self.heat * usual_cost, seed)

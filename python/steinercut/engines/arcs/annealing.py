"""How hard a local search tries."""

from dataclasses import dataclass

from ... import _core

# Beyond so many items the steps grow no further: each is slower, and an LP makes better use of
# the time.
MOST_ITEMS = 300


@dataclass(frozen=True)
class Cooling:
    """One run of simulated annealing, for an instance of any size."""

    steps_per_item: int
    # The first temperature, as a share of what an item usually costs or brings.
    heat: float

    def plan(self, items: int, usual_cost: float, seed: int) -> _core.Annealing:
        counted = min(items, MOST_ITEMS)
        return _core.Annealing(self.steps_per_item * counted, self.heat * usual_cost, seed)

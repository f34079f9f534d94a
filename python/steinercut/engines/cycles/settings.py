"""How much effort the proof of a cycle gives to each of its parts."""

from dataclasses import dataclass

from ...solvers.cut_and_price import PoolSettings, Stall
from .cuts import SUBTOURS_ONLY, CycleRound


@dataclass(frozen=True)
class Stage:
    """Rounds of cuts until they stall, and then an evolution of so many tours."""

    round: CycleRound
    stall: Stall
    population: int


USUAL_ROUND = CycleRound(0.2, shrinkings=5, windows_per_end=0.4)


@dataclass(frozen=True)
class ProofSettings:
    """For cycles and circuits alike."""

    first_neighbours: int = 5
    oldest_slack: int = 3
    pool: PoolSettings = PoolSettings(least_batch=20, least_share=0.1)
    # The root starts afresh on the columns that are left, once they are at most this share.
    narrow_below: float = 0.5
    # The LP then starts with so many, and prices the rest.
    lp_columns_per_stop: float = 4
    node: CycleRound = CycleRound(0.1, shrinkings=3, windows_per_end=0.25)
    node_stall: Stall = Stall(rounds=2, share=0.15)
    # For a solver's tree.
    callback: CycleRound = CycleRound(0.1, windows_per_end=0.25)


@dataclass(frozen=True)
class CycleSettings(ProofSettings):
    # While there are more columns than this for each stop, only every few rounds are priced.
    many_columns_per_stop: int = 30
    pricing_period: int = 4
    stages: tuple[Stage, ...] = (
        Stage(SUBTOURS_ONLY, Stall(rounds=3, share=0.05), population=60),
        Stage(USUAL_ROUND, Stall(rounds=3, share=0.25), population=80),
        Stage(USUAL_ROUND, Stall(rounds=5, share=0.08), population=150),
    )
    # The tree's first evolution: after so many nodes, of so many tours. Each later one is twice as
    # large and comes four times as late, so their share of the time falls.
    tree_evolution: tuple[int, int] = (16, 200)
    largest_population: int = 1000

"""How much effort the proof of a circuit gives to each of its parts."""

from dataclasses import dataclass

from ...solvers.cut_and_price import PoolSettings, Stall
from ..cycles.cuts import SUBTOURS_ONLY, CycleRound


@dataclass(frozen=True)
class Stage:
    """Rounds of cuts until they stall, and then so many tries to round the LP's point."""

    round: CycleRound
    stall: Stall
    roundings: int


USUAL_ROUND = CycleRound(0.3, shrinkings=5, windows_per_end=0.4)


@dataclass(frozen=True)
class CircuitSettings:
    first_neighbours: int = 5
    oldest_slack: int = 3
    pool: PoolSettings = PoolSettings(least_batch=20, least_share=0.1)
    # The root starts afresh on the columns that are left, once they are at most this share.
    narrow_below: float = 0.5
    # The LP then starts with so many, and prices the rest.
    lp_columns_per_stop: float = 4
    stages: tuple[Stage, ...] = (
        Stage(SUBTOURS_ONLY, Stall(rounds=5, share=0.03), roundings=1),
        Stage(USUAL_ROUND, Stall(rounds=3, share=0.15), roundings=2),
        Stage(USUAL_ROUND, Stall(rounds=5, share=0.05), roundings=2),
    )
    # A long stage also rounds on its way, in case the time ends first.
    rounds_per_rounding: int = 15
    # And once more when the time left is this share of the time spent.
    last_share: float = 0.2
    node: CycleRound = CycleRound(0.2, shrinkings=3, windows_per_end=0.25)
    node_stall: Stall = Stall(rounds=2, share=0.15)
    # For a named solver's tree.
    callback: CycleRound = CycleRound(0.2, windows_per_end=0.25)

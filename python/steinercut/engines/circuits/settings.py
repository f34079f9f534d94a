"""How much effort the proof of a circuit gives to each of its parts."""

from dataclasses import dataclass

from ...solvers.cut_and_price import Stall
from ..cycles.cuts import SUBTOURS_ONLY, CycleRound
from ..cycles.settings import ProofSettings


@dataclass(frozen=True)
class Stage:
    """Rounds of cuts until they stall, and then so many tries to round the LP's point."""

    round: CycleRound
    stall: Stall
    roundings: int


USUAL_ROUND = CycleRound(0.3, shrinkings=5, windows_per_end=0.4)


@dataclass(frozen=True)
class CircuitSettings(ProofSettings):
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
    callback: CycleRound = CycleRound(0.2, windows_per_end=0.25)

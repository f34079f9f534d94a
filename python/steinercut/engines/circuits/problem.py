"""What a problem hands to the proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ... import _core
from ..._arrays import Ints, Reals
from ...solvers.model import Model, Rows
from .columns import Columns

# A model costs as much to build as this many coefficients for each column.
ENTRIES_PER_COLUMN = 4


@dataclass(frozen=True)
class Circuits:
    """A model of zeros and ones, whose solutions are circuits through its depots."""

    # Its first rows are the degree equations, to which `WithDegrees` adds the arcs.
    model: Model
    columns: Columns
    # The stops of the best solution so far, circuit by circuit.
    start: Sequence[Ints]
    # Makes a separator from a seed.
    separator: Callable[[int], _core.CircuitSeparator]
    # Offers the search the solution with these columns.
    accept: Callable[[Columns], object]
    # Tries to make a solution from the columns that an LP uses, and their values.
    round_off: Callable[[Columns, Reals], object]
    # Further cuts, at a point of the whole model.
    more_cuts: Callable[[Reals], Rows] | None = None

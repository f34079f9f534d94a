"""What a problem hands to the proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ... import _core
from ..._arrays import Flags, Ints, Reals
from ...solvers.model import Model, Rows
from .columns import Columns

# A model costs as much to build as this many coefficients for each column.
ENTRIES_PER_COLUMN = 1


@dataclass(frozen=True)
class Pairs:
    """The steps between stops that a model of circuits may have. The depots come first."""

    # For each pair, the least length of its columns.
    lengths: Reals
    usable: Flags
    directed: bool
    depot_count: int
    # The stops of the best solution so far, circuit by circuit.
    start: Callable[[], Sequence[Ints]]


@dataclass(frozen=True)
class Circuits:
    """A model of zeros and ones, whose solutions are circuits through its depots."""

    # Its first rows are the degree equations, to which `WithDegrees` adds the arcs.
    model: Model
    columns: Columns
    # Makes a separator from a seed.
    separator: Callable[[int], _core.CircuitSeparator]
    # Offers the search the solution with these columns.
    accept: Callable[[Columns], object]
    # Tries to make a solution from the columns that an LP uses, and their values.
    round_off: Callable[[Columns, Reals], object]
    # Further cuts, at a point of the whole model.
    more_cuts: Callable[[Reals], Rows] | None = None
    # False where a solver's tree is as fast, as it is with a budget or a capacity.
    suits_own_tree: bool = True
    # Loops that the LP does without until it wants them.
    unlikely: Sequence[int] | Ints = ()
    # What a unit of an arc's length adds to its reduced cost, at these duals of the model's rows.
    length_price: Callable[[Reals], float] = lambda duals: 1

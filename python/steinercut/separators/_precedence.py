"""Cuts for routes in which some nodes must come before others."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.tolerances import LP_NOISE
from ._checks import limits, weighted, whole_number
from ._rows import Cuts, cuts_of


def precedence_cuts(
    n: int,
    tails: ArrayLike,
    heads: ArrayLike,
    values: ArrayLike,
    pairs: ArrayLike,
    *,
    depot: int = 0,
    tolerance: float = LP_NOISE,
    max_cuts: int | None = None,
) -> Cuts:
    """Separate the precedence cuts of Balas, Fischetti and Pulleyblank, in their simple forms.

    One route or several start and end at the depot, and visit every other node once. Each row says
    that at least one arc leaves a set without touching a node that the pairs rule out at that
    point. The rows imply the subtour cuts, and cut off every whole point that breaks a pair.

    Args:
        n: The number of nodes.
        tails: The node that each arc leaves.
        heads: The node that each arc enters.
        values: The value of each arc.
        pairs: Rows of two nodes, which one route must visit in that order. They form no cycle.
        depot: The node where routes start and end. It is in no pair.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Returns:
        The violated rows, in which index a is arc a.

    Raises:
        ValueError: An argument is malformed.
    """
    graph, used = weighted(n, tails, heads, values)
    given = np.asarray(pairs)
    if given.size and given.shape[1:] != (2,):
        raise ValueError("pairs must have two nodes in each row")
    firsts, seconds = _arrays.indices("pairs", given.ravel(), graph.node_count).reshape(-1, 2).T
    settings = whole_number("depot", depot), firsts, seconds, *limits(tolerance, max_cuts)
    return cuts_of(_core.precedence_cuts(graph, used, *settings))

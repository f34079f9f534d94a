"""Cuts for the ring star, numbered as in Sundar and Rathinam's paper."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from ..base import arrays as _arrays
from ..base.tolerances import LP_NOISE
from ._checks import graph_of, limits, node_flags, optional_threshold
from ._rows import Cuts, cuts_of


class RingStarSeparator:
    """The cuts of a ring-star model with these edges, and these arcs from customer to host.

    Every node that is no depot is a customer, and needs an arc to itself, which says that it is on
    a ring. Each method takes x per edge and y per arc. With m edges, index e of a row is x_e and
    index m + a is y_a. The rows assume the degree equations x(δ(v)) = 2 y_vv.

    Args:
        n: The number of nodes.
        tails: Each edge's first node.
        heads: Each edge's second node.
        depots: The nodes where rings start.
        customers: Each arc's customer.
        hosts: Each arc's host.
        tolerance: Rows violated by no more than this are left out.
        max_cuts: The most rows to return; by default, all that are found.

    Raises:
        ValueError: An argument is malformed.
    """

    def __init__(
        self,
        n: int,
        tails: ArrayLike,
        heads: ArrayLike,
        depots: ArrayLike,
        customers: ArrayLike,
        hosts: ArrayLike,
        *,
        tolerance: float = LP_NOISE,
        max_cuts: int | None = None,
    ) -> None:
        graph = graph_of(n, tails, heads)
        arcs = _arrays.indices("customers", customers, n), _arrays.indices("hosts", hosts, n)
        self._model = _core.RingModel(graph, node_flags("depots", depots, n), *arcs)
        self._edge_count = graph.edge_count
        self._arc_count = len(arcs[0])
        self._limits = limits(tolerance, max_cuts)

    def pair_cuts(self, x: ArrayLike, y: ArrayLike) -> Cuts:
        """Separate (15), x_ij + y_ij ≤ y_jj, and (16), x_dj ≤ 2 y_jj at a depot d, exactly.

        Args:
            x: The value of each edge.
            y: The value of each arc.

        Returns:
            The violated rows.

        Raises:
            ValueError: An argument is malformed.
        """
        return self._separate(_core.pair_cuts, x, y)

    def subtour_cuts(self, x: ArrayLike, y: ArrayLike) -> Cuts:
        """Separate (4), x(δ(S)) ≥ 2 Σ_{j∈S} y_ij for sets S of customers, exactly.

        Args:
            x: The value of each edge.
            y: The value of each arc.

        Returns:
            The violated rows.

        Raises:
            ValueError: An argument is malformed.
        """
        return self._separate(_core.subtour_cuts, x, y)

    def path_elimination_cuts(self, x: ArrayLike, y: ArrayLike) -> Cuts:
        """Separate (5) and (6), against paths between two depots; exactly, if (4) holds.

        Args:
            x: The value of each edge.
            y: The value of each arc.

        Returns:
            The violated rows.

        Raises:
            ValueError: An argument is malformed.
        """
        return self._separate(_core.path_elimination_cuts, x, y)

    def two_matching_cuts(
        self, x: ArrayLike, y: ArrayLike, *, threshold: float | None = None
    ) -> Cuts:
        """Separate (17), the two-matching inequalities, exactly.

        Args:
            x: The value of each edge.
            y: The value of each arc.
            threshold: If given, try just the components of the edges with min(x, 1 - x) above it,
                which is quicker but not exact.

        Returns:
            The violated rows.

        Raises:
            ValueError: An argument is malformed.
        """
        return self._separate(_core.two_matching_cuts, x, y, threshold)

    def odd_hole_cuts(self, x: ArrayLike, y: ArrayLike) -> Cuts:
        """Separate (18), y_ij + y_jk + y_ki ≤ 1, and (19); exactly, if (4) and (15) hold.

        Args:
            x: The value of each edge.
            y: The value of each arc.

        Returns:
            The violated rows.

        Raises:
            ValueError: An argument is malformed.
        """
        return self._separate(_core.odd_hole_cuts, x, y)

    def _separate(
        self,
        family: Callable[..., "_core._Found"],
        x: ArrayLike,
        y: ArrayLike,
        threshold: float | None = None,
    ) -> Cuts:
        point = np.append(
            _arrays.amounts("x", x, self._edge_count), _arrays.amounts("y", y, self._arc_count)
        )
        return cuts_of(family(self._model, point, optional_threshold(threshold), *self._limits))

"""A small LP for short rings, in which a customer has a payment in place of its assignments."""

import math
from dataclasses import dataclass

import numpy as np

from ... import _core
from ...base.arrays import Flags, Ints, Reals
from ...engines.arcs.ring_star.model import RingModel
from ...engines.arcs.ring_star.search import LIKELY_ABOVE, ROUNDING_COOLING, RingSearch
from ...solvers.model import Rows
from ...solvers.row_sources import StoredRows
from ...solvers.session import Formulation
from ...solvers.sifting import sift
from .assignments import Bounds
from .centre import with_centre


def bounds_by_payments(finder: RingSearch) -> Bounds:
    """The LP's rows have real coefficients, which a solver meets only within a tolerance.

    So it serves for bounds, which are checked here, and the model with arcs settles what is left.
    """
    rings = finder.new_model()
    search = finder.search
    run = finder.run
    # No better solution makes a payment as large as the best one's whole cost.
    star = np.minimum(finder.star, search.cost)
    at_depot = star[finder.depot_count :, : finder.depot_count].min(axis=1)
    unit = 2.0 ** math.frexp(float(at_depot.mean()) / 8 or 1)[1]
    columns = rings.model.add_columns(len(at_depot), unit, upper=at_depot / unit, integer=False)
    costs = _core.Distances(rings.size, star.ravel() / unit)

    def round_off(point: Reals) -> None:
        likely = point[rings.on_ring] > finder.random.uniform(*LIKELY_ABOVE)
        start = rings.rings_near(point, rings.customers[likely], finder.ring)
        finder.improve(start, ROUNDING_COOLING)

    formulation = Formulation(
        rings.model, lambda point: None, round_off=round_off, quick_start=True
    )
    lp = sift(
        with_centre(formulation, rings, rings.point_of, finder),
        lambda kept: rings.separator(kept, run, costs, columns),
        lambda rows: PaymentRows(rows, rings.model.column_count, rings, columns),
        rings.first_columns(search.best, run),
        search,
        run,
    )
    shared = np.append(rings.edges, rings.on_ring)
    return lp.lower[shared], lp.upper[shared]


@dataclass(frozen=True)
class PaymentRows(StoredRows):
    """Rows without their edge terms, which are too many to store.

    In a row with a payment, an edge has minus the smaller `on_ring` coefficient of its ends.
    """

    rings: RingModel
    payments: Ints

    def on_columns(self, columns: Ints) -> Rows:
        rings = self.rings
        paying, at_nodes = self._node_coefficients()
        places = np.flatnonzero(columns < len(rings.edges))
        edges = columns[places]
        smaller = np.minimum(at_nodes[:, rings.tails[edges]], at_nodes[:, rings.heads[edges]])
        row, place = np.nonzero(smaller)
        stored = super().on_columns(columns)
        entries = [
            (stored.row_of_entry, stored.columns, stored.coefficients),
            (np.flatnonzero(paying)[row], places[place], -smaller[row, place]),
        ]
        return Rows.of(len(stored), stored.rhs, entries)

    def weighted_sum(self, weights: Reals) -> Reals:
        rings = self.rings
        used = weights != 0
        paying, at_nodes = self.take(used)._node_coefficients()
        between = np.zeros((rings.size, rings.size))
        for weight, coefficients in zip(weights[used][paying], at_nodes, strict=True):
            between += weight * np.minimum.outer(coefficients, coefficients)
        total = super().weighted_sum(weights)
        total[rings.edges] -= between[rings.tails, rings.heads]
        return total

    def _node_coefficients(self) -> tuple[Flags, Reals]:
        """Return which rows have a payment, and their `on_ring` coefficient at each node."""
        rings = self.rings
        paying = np.diff(super().on_columns(self.payments).starts) > 0
        on_ring = self.rows.take(paying).on_columns(rings.on_ring, self.column_count)
        at_nodes = np.zeros((len(on_ring), rings.size))
        at_nodes[on_ring.row_of_entry, rings.customers[on_ring.columns]] = on_ring.coefficients
        return paying, at_nodes

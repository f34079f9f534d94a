"""The edge terms of the rows that bound payments, which are too many to store."""

import numpy as np

from ..._arrays import Flags, Ints, Reals
from ...solvers.model import Rows
from ...solvers.sifting import Coefficients
from ..rings.model import RingModel


class PaymentCoefficients(Coefficients):
    """In a row with a payment, an edge has minus the smaller `on_ring` coefficient of its ends."""

    def __init__(self, rings: RingModel, payments: Ints) -> None:
        super().__init__(rings.model.column_count)
        self._rings, self._payments = rings, payments

    def on_columns(self, rows: Rows, columns: Ints) -> Rows:
        rings = self._rings
        paying, at_nodes = self._node_coefficients(rows)
        places = np.flatnonzero(columns < len(rings.edges))
        edges = columns[places]
        smaller = np.minimum(at_nodes[:, rings.tails[edges]], at_nodes[:, rings.heads[edges]])
        row, place = np.nonzero(smaller)
        stored = super().on_columns(rows, columns)
        return Rows.of(
            len(rows),
            rows.rhs,
            [
                (stored.row_of_entry, stored.columns, stored.coefficients),
                (np.flatnonzero(paying)[row], places[place], -smaller[row, place]),
            ],
            rows.equalities,
        )

    def weighted_sum(self, rows: Rows, weights: Reals) -> Reals:
        rings = self._rings
        paying, at_nodes = self._node_coefficients(rows)
        between = np.zeros((rings.size, rings.size))
        for weight, coefficients in zip(weights[paying], at_nodes, strict=True):
            between += weight * np.minimum.outer(coefficients, coefficients)
        total = super().weighted_sum(rows, weights)
        total[rings.edges] -= between[rings.tails, rings.heads]
        return total

    def _node_coefficients(self, rows: Rows) -> tuple[Flags, Reals]:
        rings = self._rings
        paying = np.diff(super().on_columns(rows, self._payments).starts) > 0
        on_ring = super().on_columns(rows.take(paying), rings.on_ring)
        at_nodes = np.zeros((len(on_ring), rings.size))
        at_nodes[on_ring.row_of_entry, rings.customers[on_ring.columns]] = on_ring.coefficients
        return paying, at_nodes

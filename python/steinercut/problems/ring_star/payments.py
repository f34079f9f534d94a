"""The edge terms of the rows that bound payments, which are too many to store."""

from dataclasses import dataclass

import numpy as np

from ..._arrays import Flags, Ints, Reals
from ...engines.rings.model import RingModel
from ...solvers.model import Rows
from ...solvers.row_sources import StoredRows


@dataclass(frozen=True)
class PaymentRows(StoredRows):
    """In a row with a payment, an edge has minus the smaller `on_ring` coefficient of its ends."""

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
        rings, used = self.rings, weights != 0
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

"""A centre for the root's cuts, which mixes the best rings with random ones.

Cuts sought near a point that uses every node follow the geometry, so the LP cannot dodge them
through nodes that it has not used yet.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...base.arrays import Ints, Reals
from ...engines.arcs.ring_star.model import RingModel
from ...engines.arcs.ring_star.search import RingSearch
from ...solvers.session import Centre, Formulation

# The centre mixes the best rings with rings through these shares of the customers.
SHARES = 3 * (1, 1 / 2, 1 / 4, 1 / 8)
WEIGHT_OF_BEST = 0.9
STEP = 0.2
DRIFT = 0.04
OLDEST_SLACK = 2


def with_centre(
    formulation: Formulation,
    rings: RingModel,
    point_of: Callable[[list[Ints]], Reals],
    finder: RingSearch,
) -> Formulation:
    """`point_of` gives the formulation's point for a solution."""
    points = []
    customers = rings.customers.tolist()
    no_hint = np.zeros(rings.model.column_count)
    for share in SHARES:
        members = np.array(finder.random.sample(customers, math.ceil(share * len(customers))))
        points.append(point_of(rings.rings_near(no_hint, members, finder.ring)))
    weight = WEIGHT_OF_BEST
    mix = (1 - weight) * np.mean(points, axis=0) + weight * point_of(finder.search.best)
    centre = Centre(mix, STEP, DRIFT)
    return replace(formulation, centre=centre, oldest_slack=OLDEST_SLACK)

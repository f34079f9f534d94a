"""A centre for the root's cuts, which mixes the best rings with random ones.

Cuts sought near a point that uses every node follow the geometry, so the LP cannot dodge them
through nodes that it has not used yet.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..._arrays import Ints, Reals
from ...engines.rings.model import RingModel
from ...solvers.session import Centre, Formulation
from .search import RingSearch


@dataclass(frozen=True)
class CentreSettings:
    """The centre mixes the best rings with rings through these shares of the customers."""

    shares: tuple[float, ...] = 3 * (1, 1 / 2, 1 / 4, 1 / 8)
    weight_of_best: float = 0.9
    step: float = 0.2
    drift: float = 0.04
    oldest_slack: int = 2


def with_centre(
    formulation: Formulation,
    rings: RingModel,
    point_of: Callable[[list[Ints]], Reals],
    finder: RingSearch,
) -> Formulation:
    """`point_of` gives the formulation's point for a solution."""
    settings, points = finder.run.settings(CentreSettings), []
    customers, no_hint = rings.customers.tolist(), np.zeros(rings.model.column_count)
    for share in settings.shares:
        members = np.array(finder.random.sample(customers, math.ceil(share * len(customers))))
        points.append(point_of(rings.rings_near(no_hint, members, finder.ring)))
    weight = settings.weight_of_best
    mix = (1 - weight) * np.mean(points, axis=0) + weight * point_of(finder.search.best)
    centre = Centre(mix, settings.step, settings.drift)
    return replace(formulation, centre=centre, oldest_slack=settings.oldest_slack)

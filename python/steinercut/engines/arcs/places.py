"""Stops that have several places, as parallel arcs between the stops."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Flags, Ints, Reals, positions
from ...network.legs import Legs
from ...solvers.model import Model

# In place of a place, at the end of an arc that is a depot.
AT_DEPOT = -1
TOO_MANY_PLACES = "with turns at so many stops, a proof would need too much memory"


@dataclass(frozen=True)
class PlaceArcs:
    """Arcs between stops, of which the depots are the first, and the place at each end."""

    tails: Ints
    heads: Ints
    lengths: Reals
    leaving: Ints
    entering: Ints

    @staticmethod
    def joined(parts: list["PlaceArcs"]) -> "PlaceArcs":
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        return PlaceArcs(*map(np.concatenate, columns))

    def take(self, kept: Flags) -> "PlaceArcs":
        return PlaceArcs(*(column[kept] for column in vars(self).values()))

    def within(self, usable: Flags, longest: float) -> "PlaceArcs":
        """Return the arcs of the usable pairs of stops, unless they are longer than this."""
        is_step = (self.tails != self.heads) & usable[self.tails, self.heads]
        return self.take(is_step & (self.lengths <= longest) & np.isfinite(self.lengths))


def arcs_between(legs: Legs, lengths: Reals, wanted: Flags) -> PlaceArcs:
    """Return the wanted entries of a matrix of all places."""
    stop_of = len(legs.depots) + legs.stop_of
    leaving, entering = np.nonzero(wanted)
    return PlaceArcs(stop_of[leaving], stop_of[entering], lengths[wanted], leaving, entering)


def arcs_of_depot(legs: Legs, depot: int, end: int, fee: float = 0) -> PlaceArcs:
    """Return the arcs from a depot, and those home to it, which lead to the stop `end`."""
    stop_of = len(legs.depots) + legs.stop_of
    places = np.arange(len(stop_of))
    none = np.full(len(places), AT_DEPOT)
    own = legs.depots[depot]
    outward = PlaceArcs(np.full(len(places), depot), stop_of, own.outward + fee, none, places)
    homeward = PlaceArcs(stop_of, np.full(len(places), end), own.homeward, places, none)
    return PlaceArcs.joined([outward, homeward])


def add_balance(model: Model, columns: Ints, arcs: PlaceArcs, legs: Legs) -> None:
    """A route leaves a stop from the place that it came to, so as much enters a place as leaves.

    The degree equations imply this for each stop's first place once it holds for the others.
    """
    others = np.setdiff1d(np.arange(len(legs.stop_of)), legs.firsts)
    # The last entry is the one that AT_DEPOT finds.
    row_of = np.append(positions(len(legs.stop_of), others), -1)
    entries = []
    for places, sign in ((arcs.entering, 1), (arcs.leaving, -1)):
        rows = row_of[places]
        entries.append((rows[rows >= 0], columns[rows >= 0], sign))
    model.equal(len(others), 0, *entries)


def likeliest_places(legs: Legs, arcs: PlaceArcs, liked: Ints, values: Reals) -> Ints:
    """Return for each stop the place that the liked arcs enter most."""
    entered = arcs.entering[liked]
    at_stop = entered != AT_DEPOT
    flow = np.bincount(entered[at_stop], values[at_stop], len(legs.stop_of))
    return best_places(legs, -flow.astype(float))


def best_places(legs: Legs, costs: Reals) -> Ints:
    """Return for each stop the place of least cost."""
    return np.lexsort((costs, legs.stop_of))[legs.firsts[:-1]]

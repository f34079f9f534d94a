"""A spatial index that needs only NumPy, since snapping needs no extra."""

import math

import numpy as np

from ..._arrays import Ints, Reals

_LEAST_TILE = 64


class SegmentIndex:
    """Finds the nearest of n segments in space; a point is a segment whose two ends are one.

    The segments are sorted into about √n tiles of as many each. A search takes the tiles by the
    distance to their bounding boxes, and stops at the first that is farther than its best find.
    """

    def __init__(self, starts: Reals, ends: Reals) -> None:
        self._starts, self._along = starts, ends - starts
        self._tiles = _tiles((starts + ends) / 2, max(_LEAST_TILE, math.isqrt(len(starts))))
        lows, highs = np.minimum(starts, ends), np.maximum(starts, ends)
        self._lows = np.array([lows[tile].min(axis=0) for tile in self._tiles])
        self._highs = np.array([highs[tile].max(axis=0) for tile in self._tiles])

    def nearest(self, point: Reals) -> tuple[int, float]:
        """Return the first of the nearest segments, and how far along it the nearest point is."""
        outside = np.maximum(np.maximum(self._lows - point, point - self._highs), 0)
        at_least = np.linalg.norm(outside, axis=1)
        best = (math.inf, 0, 0.0)
        for number in np.argsort(at_least):
            if at_least[number] > best[0]:
                break
            tile = self._tiles[number]
            distances, shares = nearest_points(self._starts[tile], self._along[tile], point)
            at = np.argmin(distances)
            best = min(best, (float(distances[at]), int(tile[at]), float(shares[at])))
        return best[1:]


def nearest_points(starts: Reals, along: Reals, point: Reals) -> tuple[Reals, Reals]:
    """Return a point's distance from each segment, and the share of it before the nearest point."""
    offsets, squares = point - starts, (along**2).sum(axis=1)
    shares = np.clip((offsets * along).sum(axis=1) / np.where(squares > 0, squares, 1), 0, 1)
    return np.linalg.norm(offsets - shares[:, None] * along, axis=1), shares


def _tiles(centres: Reals, most: int) -> list[Ints]:
    """Halve the set along its widest axis until each part is small enough."""
    tiles: list[Ints] = []
    waiting = [np.arange(len(centres))]
    while waiting:
        part = waiting.pop()
        if len(part) <= most:
            tiles.append(np.sort(part))
            continue
        own, half = centres[part], len(part) // 2
        order = np.argpartition(own[:, np.ptp(own, axis=0).argmax()], half)
        waiting += [part[order[:half]], part[order[half:]]]
    return tiles

"""A spatial index that needs only NumPy, since snapping needs no extra."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Flags, Ints, Reals

_LEAST_TILE = 64
# More points at once would only take more memory.
_POINTS_AT_ONCE = 256


@dataclass(frozen=True)
class SegmentIndex:
    """Finds the nearest of n segments in space; a point is a segment whose two ends are one.

    The segments are sorted into about √n tiles of as many each. A search takes the tiles by the
    distance to their bounding boxes, and stops at the first that is farther than its best find.
    """

    starts: Reals
    along: Reals
    # How much farther each segment counts as being.
    handicaps: Reals
    # A row of segments for each tile, in their order. The last tile is filled up with repeats.
    tiles: Ints
    lows: Reals
    highs: Reals

    @staticmethod
    def of(starts: Reals, ends: Reals, handicaps: Reals) -> "SegmentIndex":
        size = max(_LEAST_TILE, math.isqrt(len(starts)))
        order = _in_strips((starts + ends).T / 2, size)
        firsts = np.arange(0, len(starts), size)
        lows = np.minimum.reduceat(np.minimum(starts, ends)[order], firsts)
        highs = np.maximum.reduceat(np.maximum(starts, ends)[order], firsts)
        tiles = np.sort(np.pad(order, (0, -len(order) % size), "edge").reshape(-1, size))
        return SegmentIndex(starts, ends - starts, handicaps, tiles, lows, highs)

    def only(self, wanted: Flags) -> "SegmentIndex":
        left = wanted[self.tiles].any(axis=1)
        return replace(
            self,
            handicaps=np.where(wanted, self.handicaps, np.inf),
            tiles=self.tiles[left],
            lows=self.lows[left],
            highs=self.highs[left],
        )

    def nearest(self, points: Reals) -> tuple[Ints, Reals]:
        """Return the first nearest segment of each point, and how far along it that point is."""
        batches = np.split(points, range(_POINTS_AT_ONCE, len(points), _POINTS_AT_ONCE))
        segments = np.concatenate([self._nearest_segments(batch) for batch in batches])
        _, shares = nearest_points(self.starts[segments], self.along[segments], points)
        return segments, shares

    def _nearest_segments(self, points: Reals) -> Ints:
        points = points[:, None]
        outside = np.maximum(np.maximum(self.lows - points, points - self.highs), 0)
        at_least = np.sqrt(_dots(outside, outside))
        least = np.full(len(points), np.inf)
        best = np.zeros(len(points), dtype=int)
        for tiles in np.argsort(at_least).T:
            searching = np.flatnonzero(at_least[np.arange(len(points)), tiles] <= least)
            if not len(searching):
                break
            distances, segments = self._nearest_in(tiles[searching], points[searching])
            is_tie = (distances == least[searching]) & (segments < best[searching])
            is_better = (distances < least[searching]) | is_tie
            least[searching[is_better]] = distances[is_better]
            best[searching[is_better]] = segments[is_better]
        return best

    def _nearest_in(self, tiles: Ints, points: Reals) -> tuple[Reals, Ints]:
        segments = self.tiles[tiles]
        distances, _ = nearest_points(self.starts[segments], self.along[segments], points)
        distances += self.handicaps[segments]
        nearest = np.arange(len(tiles)), distances.argmin(axis=1)
        return distances[nearest], segments[nearest]


def nearest_points(starts: Reals, along: Reals, point: Reals) -> tuple[Reals, Reals]:
    """Return a point's distance from each segment, and the share of it before the nearest point."""
    offsets = point - starts
    squares = _dots(along, along)
    if not squares.any():
        return np.sqrt(_dots(offsets, offsets)), squares
    shares = np.clip(_dots(offsets, along) / np.where(squares > 0, squares, 1), 0, 1)
    misses = offsets - shares[..., None] * along
    return np.sqrt(_dots(misses, misses)), shares


def _dots(first: Reals, second: Reals) -> Reals:
    products: Reals = np.einsum("...j,...j->...", first, second)
    return products


def _in_strips(axes: Reals, tile_size: int) -> Ints:
    """Cut the points into strips of whole tiles across their widest axis, and sort each strip."""
    _, second, widest = sorted(axes, key=np.ptp)
    strip_size = tile_size * math.ceil(math.sqrt(len(widest) / tile_size))
    strips = np.split(np.argsort(widest), range(strip_size, len(widest), strip_size))
    return np.concatenate([strip[np.argsort(second[strip])] for strip in strips])

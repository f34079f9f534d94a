"""A spatial index that needs only NumPy, since snapping needs no extra."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Flags, Ints, Reals

_LEAST_TILE = 64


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
    tiles: list[Ints]
    lows: Reals
    highs: Reals

    @staticmethod
    def of(starts: Reals, ends: Reals, handicaps: Reals) -> "SegmentIndex":
        size = max(_LEAST_TILE, math.isqrt(len(starts)))
        order = _in_strips((starts + ends).T / 2, size)
        firsts = np.arange(0, len(starts), size)
        lows = np.minimum.reduceat(np.minimum(starts, ends)[order], firsts)
        highs = np.maximum.reduceat(np.maximum(starts, ends)[order], firsts)
        tiles = list(map(np.sort, np.split(order, firsts[1:])))
        return SegmentIndex(starts, ends - starts, handicaps, tiles, lows, highs)

    def only(self, wanted: Flags) -> "SegmentIndex":
        tiles = [tile[wanted[tile]] for tile in self.tiles]
        left = [at for at, tile in enumerate(tiles) if len(tile)]
        return replace(
            self, tiles=[tiles[at] for at in left], lows=self.lows[left], highs=self.highs[left]
        )

    def nearest(self, point: Reals) -> tuple[int, float]:
        """Return the first of the nearest segments, and how far along it the nearest point is."""
        outside = np.maximum(np.maximum(self.lows - point, point - self.highs), 0)
        at_least = np.sqrt(_dots(outside, outside))
        best = (math.inf, 0, 0.0)
        for number in np.argsort(at_least):
            if at_least[number] > best[0]:
                break
            tile = self.tiles[number]
            distances, shares = nearest_points(self.starts[tile], self.along[tile], point)
            distances += self.handicaps[tile]
            at = np.argmin(distances)
            best = min(best, (float(distances[at]), int(tile[at]), float(shares[at])))
        return best[1:]


def nearest_points(starts: Reals, along: Reals, point: Reals) -> tuple[Reals, Reals]:
    """Return a point's distance from each segment, and the share of it before the nearest point."""
    offsets = point - starts
    squares = _dots(along, along)
    if not squares.any():
        return np.sqrt(_dots(offsets, offsets)), squares
    shares = np.clip(_dots(offsets, along) / np.where(squares > 0, squares, 1), 0, 1)
    misses = offsets - shares[:, None] * along
    return np.sqrt(_dots(misses, misses)), shares


def _dots(first: Reals, second: Reals) -> Reals:
    products: Reals = np.einsum("ij,ij->i", first, second)
    return products


def _in_strips(axes: Reals, tile_size: int) -> Ints:
    """Cut the points into strips of whole tiles across their widest axis, and sort each strip."""
    _, second, widest = sorted(axes, key=np.ptp)
    strip_size = tile_size * math.ceil(math.sqrt(len(widest) / tile_size))
    strips = np.split(np.argsort(widest), range(strip_size, len(widest), strip_size))
    return np.concatenate([strip[np.argsort(second[strip])] for strip in strips])

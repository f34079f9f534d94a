"""A performance profile."""

import math

import numpy as np

from .figures import picture


def save_profile(ratios: dict[str, list[float]], path: str) -> None:
    """`ratios` holds each method's times over the fastest; infinite where it gave no proof."""
    widest = 1.5 * max((r for own in ratios.values() for r in own if r < math.inf), default=1)
    with picture(path, (7, 4)) as ax:
        for name, own in ratios.items():
            steps = np.array([1, *sorted(ratio for ratio in own if ratio < math.inf), widest])
            shares = 100 * np.searchsorted(np.sort(own), steps, side="right") / len(own)
            ax.step(steps, shares, where="post", label=name.replace("$", r"\$"))
        ax.set(xscale="log", xlim=(1, widest), ylim=(0, 102))
        ax.set(xlabel="time over the fastest method's", ylabel="runs proven, %")
        ax.grid(alpha=0.3)
        ax.legend(loc="lower right")

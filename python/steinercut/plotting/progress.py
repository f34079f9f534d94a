"""The bound and the best value over time."""

from typing import Any

import numpy as np

from ..result import Result
from .figures import axes_or_new

SIZE = (7, 4)


def plot_progress(result: Result, ax: Any = None) -> Any:
    """Draw how a solve's bound and best value moved over time.

    Args:
        result: A result of `solve`.
        ax: The matplotlib axes to draw on; by default, those of a new figure.

    Returns:
        The axes.

    Raises:
        ImportError: matplotlib is not installed.
    """
    ax = axes_or_new(ax, SIZE)
    seconds, bound, best = np.array(result.stats.get("history", []), dtype=float).reshape(-1, 3).T
    ax.step(seconds, best, where="post", label="best", marker=".")
    ax.step(seconds, bound, where="post", label="bound", marker=".")
    ax.set(xlabel="seconds", ylabel=f"objective, {result.unit}" if result.unit else "objective")
    ax.set_xlim(left=0)
    ax.grid(alpha=0.3)
    ax.legend()
    return ax

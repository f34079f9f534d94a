"""Pictures, by matplotlib. It is imported only when one is drawn."""

from .progress import plot_progress
from .routes import plot

__all__ = ["plot", "plot_progress"]

"""One route that chooses its customers: orienteering and the profitable tour."""

from .instance import Orienteering, ProfitableTour

__all__ = ["Orienteering", "ProfitableTour"]

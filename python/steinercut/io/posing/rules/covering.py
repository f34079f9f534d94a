"""The streets that the options ask to cover, and those that they close."""

from typing import Any

import numpy as np

from ....base.errors import InputError, shown
from ...document import Document
from ...document.edge_rules import Street
from .conditions import edges_where
from .finding import EdgeFinder
from .listing import Listing
from .pairing import streets_of


def streets_to_cover(
    document: Document, finder: EdgeFinder, options: dict[str, Any]
) -> list[Street]:
    """A street is chosen if either of its directions is."""
    streets = streets_of(document, finder.network, finder.terrain.ground)
    given = options.get("cover", "all")
    listing = Listing(document, finder, "cover", is_lenient="skip_unreachable" in options)
    is_all = isinstance(given, str) and given == "all"
    if not is_all:
        streets = _among(streets, listing.edges(given, options.get("cover_layer")))
    if is_all or listing.had_polygons:
        streets = _among(streets, set(np.flatnonzero(~finder.terrain.stopping.unlisted).tolist()))
    if "cover_where" in options:
        streets = _among(streets, edges_where(options["cover_where"], finder))
        if not streets:
            raise InputError(f"no street to cover has {shown(options['cover_where'])}")
    if not streets:
        raise InputError("there is no street to cover")
    return streets


def closed_edges(document: Document, finder: EdgeFinder, options: dict[str, Any]) -> set[int]:
    closed = set(range(len(finder.network.tails)))
    if "closed" in options:
        closed = Listing(document, finder, "closed", is_lenient=True).edges(options["closed"], None)
    if "closed_where" in options:
        closed &= edges_where(options["closed_where"], finder)
        if not closed:
            document.doubts.append(f"no street to close has {shown(options['closed_where'])}")
    return closed


def _among(streets: list[Street], chosen: set[int]) -> list[Street]:
    return [street for street in streets if not chosen.isdisjoint(street)]

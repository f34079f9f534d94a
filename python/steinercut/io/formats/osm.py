"""OpenStreetMap XML, through OSMnx."""

import re
import tempfile
from pathlib import Path

from ..._errors import InputError
from ..._extras import import_extra
from ..document import Document
from . import networkx_graph
from .syntax import xml_tree


def read(content: str, weight: str | None, time: str | None) -> Document:
    """Keep every way tagged as a highway, with its one-way rule."""
    osmnx = import_extra("osmnx", "osm")
    encoded = re.sub(r"^\s*<\?xml[^>]*>", "", content).encode()
    xml_tree.inspect(encoded)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "map.osm")).write_bytes(encoded)
        try:
            graph = osmnx.graph_from_xml(path, simplify=False, retain_all=True)
        except (ValueError, KeyError) as error:
            raise InputError(f"OSMnx cannot read it: {error}") from None
    streets = [
        (u, v, key) for u, v, key, tags in graph.edges(keys=True, data=True) if "highway" in tags
    ]
    return networkx_graph.read(graph.edge_subgraph(streets), weight, time)

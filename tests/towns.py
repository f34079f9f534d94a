"""Small towns on the earth, as OpenStreetMap files and as graphs."""

import random
from itertools import pairwise
from xml.sax.saxutils import quoteattr

import networkx as nx

# A step of the grid is about 100 m either way.
EAST, NORTH = 0.0014, 0.0009


def at(column, row):
    return round(7 + EAST * column, 7), round(50 + NORTH * row, 7)


def osm_xml(places, ways, node_tags=None, restrictions=()):
    """`places` are by node, and `ways` are pairs of nodes and tags, numbered from 100.

    A restriction is its tags, its from way, its via node or list of ways, and its to way.
    """

    def tags(given):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in given.items())

    lines = [
        f'<node id="{node}" lon="{x}" lat="{y}">{tags((node_tags or {}).get(node, {}))}</node>'
        for node, (x, y) in places.items()
    ]
    for number, (nodes, given) in enumerate(ways, 100):
        refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
        lines.append(f'<way id="{number}">{refs}{tags(given)}</way>')
    for number, (given, first, via, last) in enumerate(restrictions, 1):
        vias = [("way", way) for way in via] if isinstance(via, list) else [("node", via)]
        members = [("from", "way", first), *(("via", *one) for one in vias), ("to", "way", last)]
        refs = "".join('<member role="{}" type="{}" ref="{}"/>'.format(*one) for one in members)
        own = tags({"type": "restriction"} | given)
        lines.append(f'<relation id="{number}">{refs}{own}</relation>')
    return '<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>\n"


def as_pbf(path):
    import osmium

    target = path.with_name(f"{path.name}.pbf")
    with osmium.SimpleWriter(str(target), overwrite=True) as writer:
        osmium.apply(osmium.io.Reader(osmium.io.File(str(path), "osm")), writer)
    return target


# Node 5 is halfway along the short way from 1 to 2, and 4 and 3 are on the long way round.
BLOCK = {1: at(0, 0), 2: at(1, 0), 3: at(1, 1), 4: at(0, 1), 5: at(0.5, 0)}


def block(tags, barrier=None):
    ways = [([1, 4, 3, 2], {"highway": "residential"}), ([1, 5, 2], tags)]
    return osm_xml(BLOCK, ways, {5: barrier or {}})


WAY_TAGS = [
    *[{"highway": "residential"}] * 24,
    {"highway": "residential", "oneway": "yes"},
    {"highway": "residential", "oneway": "-1"},
    {"highway": "tertiary", "junction": "roundabout"},
    {"highway": "residential", "oneway": "yes", "oneway:bicycle": "no"},
    {"highway": "motorway"},
    {"highway": "service", "access": "private"},
    {"highway": "residential", "motor_vehicle": "no"},
    {"highway": "footway"},
    {"highway": "steps"},
    {"highway": "cycleway"},
    {"highway": "proposed"},
    {"highway": "construction", "construction": "primary"},
    {"waterway": "stream"},
    {"highway": "residential", "access": "destination"},
    {"highway": "residential", "maxheight": "3.2"},
    {"highway": "residential", "hgv": "no"},
    {"highway": "track"},
    {"route": "ferry", "motor_vehicle": "yes"},
]


def random_osm(seed, size=9):
    """A grid with a node in the middle of each street; some are barriers, and some clipped away."""
    rng = random.Random(seed)
    ids = {corner: 5 * 10**9 + n for n, corner in enumerate(nx.grid_2d_graph(size, size))}
    places, ways, barriers = {node: at(*corner) for corner, node in ids.items()}, [], {}
    for middle, (a, b) in enumerate(nx.grid_2d_graph(size, size).edges, 1):
        ways.append(([ids[a], middle, ids[b]], rng.choice(WAY_TAGS)))
        if rng.random() > 0.03:
            places[middle] = at((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
        if rng.random() < 0.1:
            barriers[middle] = {"barrier": rng.choice(["bollard", "stile", "wall", "lift_gate"])}
    return osm_xml(places, ways, barriers, random_restrictions(rng, ways, count=2 * size))


def random_restrictions(rng, ways, count):
    """Each follows two to four ways in a row. Only one begins on any way."""
    ends = {number: {nodes[0], nodes[-1]} for number, (nodes, _) in enumerate(ways, 100)}
    restrictions = []
    for first in rng.sample(list(ends), count):
        chain = [first]
        junctions = [rng.choice(sorted(ends[first]))]
        for _ in range(rng.randint(1, 3)):
            onward = [way for way in ends if junctions[-1] in ends[way] and way not in chain]
            chain.append(rng.choice(onward))
            junctions += ends[chain[-1]] - {junctions[-1]}
        kind = rng.choice(["no_left_turn", "no_u_turn", "no_right_turn", "only_straight_on"])
        restrictions.append(({"restriction": kind}, first, chain[1:-1] or junctions[0], chain[-1]))
    return restrictions


def graph(places, two_way=(), one_way=(), crs="epsg:4326"):
    """A graph like OSMnx's, from paths of nodes. A step of the grid is 100 long."""
    town = nx.MultiDiGraph(crs=crs)
    town.add_nodes_from(
        (node, dict(zip("xy", at(*xy), strict=True))) for node, xy in places.items()
    )
    for path in [*one_way, *two_way, *(path[::-1] for path in two_way)]:
        for u, v in pairwise(path):
            steps = sum(abs(a - b) for a, b in zip(places[u], places[v], strict=True))
            town.add_edge(u, v, length=round(100 * steps))
    return town


CORNERS = {1: (0, 0), 2: (1, 0), 3: (1, 1), 4: (0, 1)}


def square(**more):
    return graph(CORNERS, [[1, 2, 3, 4, 1]], **more)

"""Judges a route by the raw tags of an OpenStreetMap file. It shares no code with the reader.

It knows cars, lorries of the default size, bikes and walkers, and errs on the side of allowing.
"""

import re
from collections import defaultdict
from itertools import groupby, pairwise
from xml.etree import ElementTree

import networkx as nx

MODES = {
    "drive": ["motorcar", "motor_vehicle", "vehicle", "access"],
    "truck": ["hgv", "motor_vehicle", "vehicle", "access"],
    "bike": ["bicycle", "vehicle", "access"],
    "walk": ["foot", "access"],
}
FREE = {"yes", "permissive", "designated", "official", "public", "dismount", "unknown"}
FOR_STOPS = {
    "private",
    "destination",
    "delivery",
    "customers",
    "permit",
    "residents",
    "discouraged",
}
MAIN_ROAD = re.compile(r"(trunk|primary|secondary|tertiary)(_link)?")
STREETS = {"unclassified", "residential", "living_street", "service", "road"}
OWN_WAYS = {
    "drive": {"motorway", "motorway_link"},
    "truck": {"motorway", "motorway_link"},
    "bike": {"cycleway", "path", "track"},
    "walk": {"footway", "pedestrian", "steps", "path", "track", "corridor", "platform", "elevator"},
}
BARS_MOTORS = {"bollard", "block", "cycle_barrier", "stile", "wall", "fence", "chain", "turnstile"}
BARS = {"drive": BARS_MOTORS, "truck": BARS_MOTORS, "bike": {"stile", "wall"}, "walk": {"wall"}}
LORRY = {"maxheight": 4, "maxwidth": 2.55, "maxlength": 12, "maxweight": 18}
NO, ONLY_FOR_STOPS, YES = range(3)


def tags_of(element):
    return {tag.get("k"): tag.get("v") for tag in element.iter("tag")}


def by_signs(tags, profile):
    """Return what the access tags and limits say, or None if they say nothing."""
    for key, size in LORRY.items() if profile == "truck" else ():
        number = re.fullmatch(r"([\d.]+)( ?[mt])?", tags.get(key, ""))
        if number and float(number[1]) < size and f"{key}:hgv" not in tags:
            return ONLY_FOR_STOPS if f"{key}:conditional" in tags else NO
    for key in MODES[profile]:
        if key in tags:
            values = set(tags[key].split(";"))
            return YES if values & FREE else ONLY_FOR_STOPS if values & FOR_STOPS else NO
    return None


def on_way(tags, profile, forwards):
    is_square = tags.get("area") == "yes" and profile != "walk"
    if is_square or not runs_that_way(tags, profile, forwards):
        return NO
    kind = tags.get("highway", "")
    signed = by_signs(tags, profile)
    is_usual = MAIN_ROAD.fullmatch(kind) or kind in STREETS | OWN_WAYS[profile]
    if is_usual or tags.get("route") == "ferry":
        return YES if signed is None else signed
    if kind in ("proposed", "construction", ""):
        return NO
    if kind == "track" or (profile == "bike" and kind in ("footway", "pedestrian")):
        return ONLY_FOR_STOPS if signed is None else signed
    return signed if any(key in tags for key in MODES[profile][:-1]) else NO


def runs_that_way(tags, profile, forwards):
    lanes = " ".join(f"{key}={value}" for key, value in tags.items() if key.startswith("cycleway"))
    has_contraflow = tags.get("oneway:bicycle") == "no" or re.search(
        "opposite|oneway=(-1|no)", lanes
    )
    if profile == "walk" or (profile == "bike" and has_contraflow):
        return True
    is_implied = tags.get("junction") == "roundabout" or tags.get("highway") == "motorway"
    rule = tags.get("oneway", "yes" if is_implied else "no")
    return rule != ("-1" if forwards else "yes")


def at_node(tags, profile):
    if "crossing" in tags or tags.get("highway") == "crossing":
        return YES
    signed = by_signs(tags, profile)
    if signed is not None:
        return signed
    is_barred = tags.get("barrier") in BARS[profile] and tags.get("bollard") != "rising"
    return NO if is_barred else YES


def real(label):
    """Return the map's node for a label such as 7 or "7#2", and a text for a place in between."""
    name = str(label).partition("#")[0]
    return name if name.startswith("@") else int(name)


class RawMap:
    def __init__(self, content):
        root = ElementTree.fromstring(content)
        self.node_tags = {int(node.get("id")): tags_of(node) for node in root.iter("node")}
        self.places = {
            int(node.get("id")): (float(node.get("lon")), float(node.get("lat")))
            for node in root.iter("node")
        }
        self.way_tags = {}
        self.way_nodes = {}
        self._public = {}
        # For two nodes in a row, the ways between them, and whether each is drawn that way.
        self.ways = defaultdict(list)
        self.neighbours = defaultdict(set)
        for way in root.iter("way"):
            number = int(way.get("id"))
            self.way_tags[number] = tags = tags_of(way)
            self.way_nodes[number] = nodes = [int(node.get("ref")) for node in way.iter("nd")]
            for u, v in pairwise(nodes) if "highway" in tags or "route" in tags else ():
                self.ways[u, v].append((number, True))
                self.ways[v, u].append((number, False))
                if u in self.places and v in self.places:
                    self.neighbours[u].add(v)
                    self.neighbours[v].add(u)
        self.restrictions = list(filter(None, map(self._restriction, root.iter("relation"))))

    @staticmethod
    def _restriction(relation):
        tags = tags_of(relation)
        members = defaultdict(list)
        for member in relation.iter("member"):
            members[member.get("role"), member.get("type")].append(int(member.get("ref")))
        is_plain = tags.get("type") == "restriction" and not re.search("motor|hgv", str(tags))
        if is_plain and "restriction" in tags and members["from", "way"] and members["to", "way"]:
            return int(relation.get("id")), tags["restriction"], members
        return None

    def faults(self, route, stops, profile):
        """`stops` are the labels at which a vehicle may turn, and for which a street may open."""
        on_streets = [(u, v) for u, v in pairwise(route.nodes) if real(u) != real(v)]
        steps = [
            (real(u), real(v), self._segment(u, v, key))
            for (u, v), key in zip(on_streets, route.edge_keys, strict=True)
        ]
        stops = set(map(real, stops))
        yield from self._closed_streets(steps, stops, profile)
        if profile in ("drive", "truck"):
            yield from self._u_turns(steps, stops, profile)
            yield from self._forbidden_turns(steps, profile)

    def _segment(self, tail, head, key):
        """Return the two nodes of the map between which a step runs."""
        u, v = real(key[0]), real(key[1])
        return (v, u) if real(tail) == v or real(head) == u else (u, v)

    def _verdict(self, segment, profile):
        ways = self.ways.get(segment, [])
        return max((on_way(self.way_tags[w], profile, along) for w, along in ways), default=NO)

    def _closed_streets(self, steps, stops, profile):
        for (before, node, _), (_, after, _) in pairwise(steps):
            if before != after and at_node(self.node_tags.get(node, {}), profile) == NO:
                yield f"passes the barrier {node}"
        for _, _, segment in steps:
            if self._verdict(segment, profile) == NO:
                yield f"may not go along {segment}"
        public = self._public_nodes(profile)

        def is_public(step):
            return public.issuperset(step[2]) and self._verdict(step[2], profile) == YES

        trips = [list(run) for is_on_public, run in groupby(steps, is_public) if not is_on_public]
        for trip in trips:
            if any(self._verdict(segment, profile) == ONLY_FOR_STOPS for *_, segment in trip):
                yield from self._short_cut(
                    trip, stops, profile, trip[0] is steps[0] or trip[-1] is steps[-1]
                )

    def _short_cut(self, trip, stops, profile, is_at_depot):
        """A trip off the public streets is for a stop, and comes back the same way if it can."""
        first, last = trip[0][0], trip[-1][1]
        has_stop = any(u in stops or v in stops for u, v, _ in trip)
        is_one_way = any(self._verdict(segment[::-1], profile) == NO for *_, segment in trip)
        if not (has_stop or first == last):
            yield f"passes through from {first} to {last}"
        elif first != last and not (is_one_way or is_at_depot):
            yield f"takes a short cut from {first} to {last}"

    def _public_nodes(self, profile):
        if profile not in self._public:
            arcs = (
                segment
                for segment in self.ways
                if self._verdict(segment, profile) == YES and self.places.keys() >= set(segment)
            )
            free = {v for v, tags in self.node_tags.items() if at_node(tags, profile) == YES}
            parts = nx.strongly_connected_components(nx.DiGraph(arcs).subgraph(free))
            self._public[profile] = max(parts, key=len)
        return self._public[profile]

    def _u_turns(self, steps, stops, profile):
        for (before, node, _), (_, after, _) in pairwise(steps):
            if before != after or node in stops or len(self.neighbours[node]) != 2:
                continue
            # A restriction may forbid the only way on.
            if any(node in members["via", "node"] for *_, members in self.restrictions):
                continue
            is_barrier = (
                at_node(self.node_tags[node], profile) != YES or "barrier" in self.node_tags[node]
            )
            others = self.neighbours[node] - {before}
            goes_on = len(others) == 1 and self._is_plain_street(node, *others, profile)
            if goes_on and not is_barrier and self._is_plain_street(node, before, profile):
                yield f"turns round in mid-street at {node}"

    def _is_plain_street(self, u, v, profile):
        is_gated = any(self.node_tags[end].keys() & {"barrier", "access"} for end in (u, v))
        return self._verdict((u, v), profile) == YES and not is_gated

    def _forbidden_turns(self, steps, profile):
        """A run is a way driven in one go: its id, its first node, and its last."""
        runs = []
        previous = None
        for u, v, segment in steps:
            ways = [way for way, _ in self.ways[segment]]
            way = ways[0] if len(ways) == 1 else None
            if runs and runs[-1][0] == way and previous != v:
                runs[-1][2] = v
            else:
                runs.append([way, u, v])
            previous = u
        for number, kind, members in self.restrictions:
            vias = members["via", "way"]
            for at, (way, _, end) in enumerate(runs):
                if way in members["from", "way"]:
                    following = runs[at + 1 : at + len(vias) + 2]
                    if self._breaks(kind, members, end, following, profile):
                        yield f"breaks the restriction {number}, {kind}"

    def _breaks(self, kind, members, junction, following, profile):
        vias = members["via", "way"]
        taken = [way for way, _, _ in following]
        if len(taken) <= len(vias) or None in taken:
            return False
        there = {way for v in self.neighbours[junction] for way, _ in self.ways[junction, v]}
        if junction not in members["via", "node"] and there.isdisjoint(vias):
            return False
        follows = sorted(taken[:-1]) == sorted(vias) and taken[-1] in members["to", "way"]
        if kind.startswith("no_"):
            return follows
        # An order to go where no car may go is a fault of the map, and so are two orders.
        first_ways = vias or members["to", "way"]
        can_obey = any(
            way in first_ways and on_way(self.way_tags[way], "drive", along) == YES
            for node in self.neighbours[junction]
            for way, along in self.ways[junction, node]
        )
        orders = sum(
            other.startswith("only_") and own["from", "way"] == members["from", "way"]
            for _, other, own in self.restrictions
        )
        is_clear = all(map(self._is_clear, [*vias, *members["to", "way"]])) or not vias
        return can_obey and is_clear and orders == 1 and not follows

    def _is_clear(self, way):
        """Whether a car can drive all of a way in either direction."""
        tags = self.way_tags.get(way, {})
        is_open = all(on_way(tags, "drive", along) == YES for along in (True, False))
        nodes = self.way_nodes.get(way, [])
        is_whole = self.places.keys() >= set(nodes)
        return is_open and is_whole and all(at_node(self.node_tags[v], "drive") for v in nodes)

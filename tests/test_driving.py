"""Routes on maps obey the map: judged by the raw tags, and by enumeration of all allowed walks."""

import heapq
import math
import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest
import shapely
import towns
from raw_map import RawMap, real
from steinercut import InputError, from_graph, read, read_network, solve
from towns import BLOCK, at, block, osm_xml

ROAD = {"highway": "residential"}
PRIVATE = ROAD | {"access": "private"}
pytestmark = pytest.mark.filterwarnings("ignore")


def problems(rng, stops):
    depot, other, *customers = stops
    prizes = {stop: rng.randint(1, 9) for stop in customers}
    return {
        "tour": {"depot": depot, "required": customers},
        "open route": {"depot": depot, "required": customers, "free_end": True},
        "kerbs": {"depot": depot, "required": customers, "kerb_side": True},
        "depots": {"depots": [depot, other], "required": customers, "variant": "CO"},
        "sites": {"sites": [depot, other], "required": customers},
        "prizes": {"depot": depot, "prizes": prizes, "budget": 3000},
        "windows": {
            "depot": depot,
            "windows": dict.fromkeys(customers, (0, 9000, 60)),
            "horizon": 9999,
        },
    }


@pytest.mark.parametrize("profile", ["drive", "truck", "bike", "walk"])
@pytest.mark.parametrize("seed", range(5))
def test_every_problem_obeys_the_raw_tags(seed, profile, file):
    text = towns.random_osm(seed)
    raw = RawMap(text)
    network = read_network(file(text), profile=profile)
    rng = random.Random(seed)
    stops = [at(8 * rng.random(), 8 * rng.random()) for _ in range(9)]
    for name, options in problems(rng, stops).items():
        instance = network.pose(
            snap=rng.choice(["node", "street"]), skip_unreachable=True, **options
        )
        result = solve(instance, time_limit=20)
        assert result.status == "optimal", name
        assert max(len(route.nodes) for route in result.routes) > 5
        for route in result.routes:
            places = [snap["node"] for snap in result.snaps]
            assert list(raw.faults(route, places, profile)) == [], name


def test_the_judge_finds_the_faults_of_routes_that_ignore_the_rules(file):
    text = towns.random_osm(0)
    result = solve(read(file(text), profile="all", cover="all", skip_unreachable=True))
    faults = " ".join(RawMap(text).faults(result.routes[0], [], "truck"))
    for kind in ("may not go", "passes the barrier", "passes through", "breaks the restriction"):
        assert kind in faults


class SmallTown:
    """Two-way and one-way streets with a bend in each, and restrictions as runs of nodes."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        grid = nx.grid_2d_graph(3, 4)
        ids = {corner: number for number, corner in enumerate(grid, 1)}
        self.places = {node: at(*corner) for corner, node in ids.items()}
        self.ways = []
        for bend, (a, b) in enumerate(grid.edges, 50):
            self.places[bend] = at(
                *((p + q) / 2 + rng.uniform(-0.2, 0.2) for p, q in zip(a, b, strict=True))
            )
            one_way = {"oneway": "yes"} if rng.random() < 0.1 else {}
            self.ways.append(([ids[a], bend, ids[b]], ROAD | one_way))
        self.restrictions = towns.random_restrictions(rng, self.ways, count=7)
        self.steps = nx.DiGraph(step for nodes, _ in self.ways for step in pairwise(nodes))
        two_way = (nodes[::-1] for nodes, tags in self.ways if "oneway" not in tags)
        self.steps.add_edges_from(step for nodes in two_way for step in pairwise(nodes))
        self.runs = [(tags["restriction"], self._run(*rest)) for tags, *rest in self.restrictions]

    def _run(self, first, via, last):
        ways = [first, *(via if isinstance(via, list) else []), last]
        lines = [self.ways[way - 100][0] for way in ways]
        nodes = lines[0] if lines[0][-1] in lines[1] else lines[0][::-1]
        for line in lines[1:]:
            nodes = nodes + (line if line[0] == nodes[-1] else line[::-1])[1:]
        return tuple(nodes[1:-1])

    def text(self):
        return osm_xml(self.places, self.ways, restrictions=self.restrictions)

    def _obeys(self, walk):
        for kind, run in self.runs:
            if kind.startswith("no_") and walk[-len(run) :] == run:
                return False
            if kind.startswith("only_") and nx.is_path(self.steps, run):
                for length in range(2, len(run)):
                    if walk[-length - 1 : -1] == run[:length] and walk[-1] != run[length]:
                        return False
        return True

    def _may_turn_round(self, walk, stops):
        node = walk[-1]
        is_junction = len(set(nx.all_neighbors(self.steps, node))) != 2
        others = (after for after in self.steps[node] if after != walk[-2])
        is_dead_end = not any(self._obeys((*walk[-2:], after)) for after in others)
        return is_junction or is_dead_end or node in stops

    def shortest_round(self, depot, stops, anywhere):
        """Dijkstra over the last nodes driven and the stops seen."""
        queue = [(0, (depot,), frozenset([depot]))]
        settled = set()
        while queue:
            metres, walk, seen = heapq.heappop(queue)
            if walk[-1] == depot and seen == stops:
                return metres
            if (walk, seen) in settled:
                continue
            settled.add((walk, seen))
            for after in self.steps[walk[-1]]:
                is_u_turn = walk[-2:-1] == (after,)
                may_go = anywhere or not is_u_turn or self._may_turn_round(walk, stops)
                if may_go and self._obeys(longer := (*walk, after)):
                    length = metres + self._metres(walk[-1], after)
                    heapq.heappush(queue, (length, self._ending(longer), seen | stops & {after}))
        return None

    def _ending(self, walk):
        """Return as much of a walk as can still matter."""
        endings = (walk[-length:] for length in range(len(walk), 2, -1))
        begun = (end for end in endings if any(run[: len(end)] == end for _, run in self.runs))
        return next(begun, walk[-2:])

    def _metres(self, u, v):
        (x, y), (p, q) = self.places[u], self.places[v]
        return 111_195.08 * math.hypot((x - p) * math.cos(math.radians((y + q) / 2)), y - q)


def test_via_ways_and_u_turns_against_enumeration(file):
    seen = Counter()
    for seed in range(60):
        town = SmallTown(seed)
        depot, *stops = town.rng.sample(sorted(town.places), 4)
        optima = {}
        for rule in ("anywhere", "junctions"):
            optima[rule] = town.shortest_round(depot, {depot, *stops}, rule == "anywhere")
            instance = read(file(town.text()), depot=depot, required=stops, u_turns=rule)
            found = solve(instance).objective
            if optima[rule] is not None:
                assert found == pytest.approx(optima[rule], abs=0.01), seed
            else:
                # The rule gives way where nothing else serves a stop.
                assert (found is None) == (optima["anywhere"] is None), seed
        seen["copies"] += len(instance.to_dict()["edges"]) > town.steps.number_of_edges()
        seen["dodges"] += optima["anywhere"] != optima["junctions"]
    assert seen["copies"] > 50 and seen["dodges"] > 5


def u_turns(result):
    nodes = [real(node) for node in result.routes[0].nodes]
    return [
        via
        for before, via, after in zip(nodes, nodes[1:], nodes[2:], strict=False)
        if before == after != via
    ]


def test_an_infinite_cost_leaves_only_the_u_turns_that_cannot_be_avoided(file):
    # Node 7 is a dead end, and from 9 a one-way street leaves the map.
    places = BLOCK | {6: at(-1, 0), 7: at(-2, 0), 8: at(2, 0), 9: at(3, 0), 10: at(4, 0)}
    ways = [([1, 5, 2, 3, 4, 1], ROAD), ([1, 6, 7], ROAD), ([2, 8, 9], ROAD)]
    path = file(osm_xml(places, [*ways, ([9, 10], ROAD | {"oneway": "yes"})]))
    assert u_turns(solve(read(path, depot=1, required=[5]))) == [5]
    for stop, expected in ((5, []), (6, [7]), (8, [8])):
        assert (
            u_turns(solve(read(path, depot=1, required=[stop], u_turn_cost=math.inf))) == expected
        )


def test_an_infinite_cost_on_a_table_and_beside_a_listed_u_turn(file):
    path = file("u,v,cost\n1,2,1\n2,3,5\n3,1,5\n")
    options = {"depot": 1, "required": [2], "u_turn_cost": math.inf}
    assert solve(read(path, **options)).objective == 11
    assert solve(read(path, turns=[[1, 2, 1, 3]], **options)).objective == 5


def test_a_stop_that_only_a_dodge_reaches_is_served_with_a_warning(file):
    places = {1: at(0, -1), 2: at(0, 0), 3: at(0, 0.1), 4: at(0, 0.2), 5: at(-1, 0), 6: at(0, 1)}
    ways = [([1, 2], ROAD), ([2, 3, 4], ROAD), ([2, 5], ROAD), ([4, 6], ROAD | {"oneway": "yes"})]
    bans = [({"restriction": "no_left_turn"}, 100, 2, 102)]
    with pytest.warns(UserWarning, match="only by turning round in mid-street"):
        instance = read(file(osm_xml(places, ways, restrictions=bans)), depot=1, required=[5])
    assert u_turns(solve(instance)) == [4, 5]


def test_a_covering_route_drives_on_to_a_junction(file):
    path = file(
        osm_xml(BLOCK | {6: at(2, 0)}, [([1, 5], ROAD), ([5, 2, 3, 4, 1], ROAD), ([2, 6], ROAD)])
    )
    assert u_turns(solve(read(path, cover=[100], depot=1))) == [2]
    assert u_turns(solve(read(path, cover=[100], depot=1, u_turns="anywhere"))) == [5]


@pytest.mark.parametrize("way", [PRIVATE, ROAD | {"access": "destination"}, {"highway": "track"}])
def test_a_limited_street_is_no_short_cut_even_with_a_stop_on_it(way, file):
    path = file(block(way))
    prizes = {"prizes": {2: 1, 5: 1}, "budget": 1000}
    windows = {"windows": {2: (0, 900, 0), 5: (0, 900, 0)}, "horizon": 900}
    for options in ({"required": [2, 5]}, prizes, windows):
        result = solve(read(path, depot=1, **options))
        assert sorted(result.routes[0].served) == [2, 5]
        assert u_turns(result).count(5) == 1 == result.routes[0].nodes.count(5)


def test_the_entrance_is_the_one_towards_the_other_stops(file):
    path = file(block(PRIVATE))
    for depot, metres in ((1, 150), (2, 50)):
        instance = read(path, depot=depot, required=[at(0.75, 0)], snap="street")
        assert solve(instance).objective == pytest.approx(metres, abs=1)


def test_a_private_gate_opens_only_for_those_behind_it(file):
    gate = {"barrier": "gate", "access": "private"}
    assert 5 not in solve(read(file(block(ROAD, gate)), required=[1, 2])).routes[0].nodes
    path = file(osm_xml(BLOCK, [([3, 4, 1], ROAD), ([1, 5, 2], ROAD)], {5: gate}))
    assert solve(read(path, depot=1, required=[2])).routes[0].nodes == [1, 5, 2, 5, 1]


def test_no_private_street_opens_to_leave_a_one_way_street_at_the_border(file):
    places = BLOCK | {6: at(2, 0)}
    ways = [([1, 2, 3, 4, 1], ROAD), ([2, 6], ROAD | {"oneway": "yes"}), ([6, 3], PRIVATE)]
    path = file(osm_xml(places, ways))
    assert solve(read(path, depot=1, required=[at(2, 0)])).snaps[0]["node"] == 2
    assert len(solve(read(path, cover="all", skip_unreachable=True)).skipped) == 1


def test_all_means_no_private_streets_and_no_ferries(file):
    for way in (PRIVATE, {"route": "ferry"}):
        path = file(block(way))
        assert sorted(read(path, required="all").to_dict()["required"]) == [1, 2, 3, 4]
        assert len(read(path, cover="all").to_dict()["required_edges"]) == 3
        assert len(read(path, cover=[101]).to_dict()["required_edges"]) == 2


@pytest.mark.parametrize("snap", ["node", "street"])
@pytest.mark.parametrize(
    "tags", [ROAD | {"tunnel": "yes"}, {"highway": "motorway", "oneway": "no"}, {"route": "ferry"}]
)
def test_no_stop_lies_where_one_cannot_stop(tags, snap, file):
    instance = read(file(block(tags)), depot=3, required=[at(0.45, 0)], snap=snap)
    assert solve(instance).snaps[0]["node"] in (1, "@7.0000000,50.0000000")


def test_a_private_drive_must_be_clearly_nearer(file):
    path = file(block(PRIVATE))
    for east, node in ((0.3, 1), (0.4, 5)):
        assert solve(read(path, depot=3, required=[at(east, 0)])).snaps[0]["node"] == node


def test_an_open_route_prefers_a_street_with_a_way_back(file):
    ways = [([1, 2, 3, 4, 1], ROAD), ([1, 6], ROAD | {"oneway": "yes"})]
    for south, node in ((0.1, 1), (0.9, 6)):
        path = file(osm_xml(BLOCK | {6: at(0, -south)}, ways))
        instance = read(path, depot=3, required=[at(0, -south), 2], free_end=True)
        assert solve(instance).snaps[0]["node"] == node


def test_a_far_snap_is_reported(file):
    with pytest.warns(UserWarning, match=r"more than 150 m .* 'Mill' by 300 m"):
        stops = file("name,lon,lat\nMill,{},{}\n".format(*at(0, -3)), "stops")
        read(file(block(ROAD)), depot=3, stops=stops)


@pytest.mark.parametrize(
    ("cell", "options", "goes_east"),
    [
        ("yes", {}, True),
        ("curb", {"drive_on": "left"}, False),
        ("opposite", {}, False),
        ("right", {"drive_on": "left"}, True),
        ("", {"kerb_side": True}, True),
    ],
)
def test_a_stop_is_reached_on_its_kerb_side(cell, options, goes_east, file):
    stops = file("lon,lat,kerb\n{},{},{}\n".format(*at(0.25, -0.05), cell), "stops")
    for more in ({}, {"horizon": 900}):
        result = solve(read(file(block(ROAD)), depot=2, stops=stops, **options, **more))
        assert result.objective == pytest.approx(400, abs=1)
        assert result.routes[0].nodes[1] == (3 if goes_east else 5)


def test_two_stops_across_the_street_from_each_other_need_two_passes(file):
    stops = [at(0.25, -0.05), at(0.25, 0.05)]
    path = file(osm_xml(BLOCK, [([1, 5, 2], ROAD)]))
    route = solve(read(path, depot=1, required=stops, kerb_side=True)).routes[0]
    turn = route.nodes.index(2)
    assert [route.nodes.index(stop) < turn for stop in route.served] == [True, False]


def test_a_kerb_side_that_cannot_be_kept_is_reported(file):
    path = file(block(ROAD | {"oneway": "yes"}))
    for stop, cause in ((at(0.25, 0.05), "in that direction"), (3, "needs a position")):
        with pytest.warns(UserWarning, match=f"kerb side is not kept .* {cause}"):
            instance = read(path, depot=1, required=[stop], kerb_side=True)
        assert solve(instance).status == "optimal"
    with pytest.warns(UserWarning, match="'approach' is taken for the kerb side, .* 'by the yard'"):
        read(path, stops=file("node,approach\n3,by the yard\n", "stops"))


def test_both_kerbs_of_a_one_way_street_take_two_passes(file):
    path = file(block(ROAD | {"oneway": "yes"}))
    for option, passes in (("both_ways", 1), ("both_kerbs", 2)):
        for stops in ({}, {"required": [at(0.25, 0)], "snap": "street"}):
            result = solve(read(path, cover=[101], depot=1, **{option: True}, **stops))
            assert result.costs["covering"] == pytest.approx(100 * passes, abs=1)
            assert result.objective == pytest.approx(400 * passes, abs=2)
    assert solve(read(path, cover=[100], both_kerbs=True)).costs["covering"] == pytest.approx(
        600, abs=2
    )


@pytest.mark.parametrize(
    "options",
    [
        {"closed": [101]},
        {"closed": [(5, 2)]},
        {"closed_where": "surface=gravel"},
        # This touches a street between its nodes, and far from its middle.
        {"closed": shapely.box(*at(0.05, -0.1), *at(0.1, 0.1))},
    ],
)
def test_closed_streets(options, file):
    path = file(block(ROAD | {"surface": "gravel"}))
    for problem in ({"required": [2]}, {"prizes": {2: 1}, "budget": 700}):
        assert solve(read(path, depot=1, **problem, **options)).metres == pytest.approx(600, abs=1)
    with pytest.warns(UserWarning, match="of the streets to cover are closed"):
        assert solve(read(path, cover="all", **options)).status == "optimal"


def test_closures_that_match_nothing_or_everything():
    with pytest.warns(UserWarning, match="not closed, as no street has it: the ends 1 and 3"):
        from_graph(towns.square(), required=[1, 2], closed=[(1, 3)])
    with pytest.raises(InputError, match="all streets are closed"):
        from_graph(towns.square(), required=[1, 2], closed_where="length=100")


def test_unread_tags_are_counted_only_on_the_route(file):
    timed = {"motor_vehicle:conditional": "no @ (07:00-09:00)", "bicycle:conditional": "no @ wet"}
    ways = [([1, 4, 3, 2], ROAD), ([1, 5], ROAD | timed), ([5, 2], ROAD | timed)]
    ban = [({"restriction:conditional": "no_straight_on @ (07:00-09:00)"}, 101, 5, 102)]
    path = file(osm_xml(BLOCK, ways, {5: {"ford": "yes"}}, ban))
    with pytest.warns(
        UserWarning, match=r"not applied: ford \(1\), motor_vehicle:conditional \(2\)"
    ):
        assert solve(read(path, required=[1, 2])).unread_tags["restriction:conditional"] == 1
    assert solve(read(path, required=[1, 4])).unread_tags is None

"""The TSP on matrices with directions, gaps and ends, and the files that hold them."""

import json
import math
import random
from itertools import pairwise, permutations

import numpy as np
import pandas as pd
import pytest
import samples
import steinercut
from helpers import assert_solves_to
from steinercut import CheckError, InputError, from_dict, from_graph, read, solve


def random_tsp(seed, size=None):
    rng = random.Random(seed)
    size, gaps = size or rng.randint(1, 7), rng.choice([0, 0.2, 0.5])
    draw = rng.choice([lambda: rng.randint(0, 9), lambda: rng.randint(1, 999), rng.random])
    costs = [[None if rng.random() < gaps else draw() for _ in range(size)] for _ in range(size)]
    if rng.random() < 0.5:
        costs = [[costs[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]
    depot, end = rng.randrange(size), rng.randrange(size)
    ends = [{}, {"depot": depot}, {"depot": depot, "end": end}, {"closed": False}]
    return {"problem": "tsp", "costs": costs, **rng.choice([*ends, ends[1] | ends[3]])}


def enumerated(data):
    costs, depot, end = data["costs"], data.get("depot"), data.get("end")
    closed = data.get("closed", True) and end in (None, depot)
    values = []
    for order in permutations(range(len(costs))):
        walk = order + order[:1] if closed else order
        steps = [costs[u][v] for u, v in pairwise(walk) if u != v]
        if depot in (None, walk[0]) and end in (None, walk[-1]) and None not in steps:
            values.append(sum(steps))
    return min(values, default=None)


@pytest.mark.parametrize("solver", ["auto", "scip"])
def test_every_form_against_enumeration(solver):
    for seed in range(300):
        data = random_tsp(seed)
        instance = from_dict(data)
        assert instance.to_dict().items() >= data.items()
        assert_solves_to(solve(instance, solver), enumerated(data), seed)


@pytest.mark.parametrize("seed", range(8))
def test_a_larger_matrix_agrees_with_a_form_that_has_no_gaps_and_is_directed(seed):
    data = random_tsp(seed, size=25)
    dear = [[10**6 if cost is None else cost for cost in row] for row in data["costs"]]
    # A toll for leaving node 0 makes any matrix asymmetric, and costs a closed route just that.
    dear[0] = [cost + 1 for cost in dear[0]]
    route = solve(from_dict(data | {"costs": dear})).routes[0].nodes
    theirs = sum(data["costs"][u][v] for u, v in pairwise(route))
    assert theirs - 1 - 1e-9 <= solve(from_dict(data)).objective <= theirs + 1e-9


def test_a_stopped_solve_never_returns_a_route_over_a_gap():
    for seed in range(40):
        instance = from_dict(random_tsp(seed, size=12))
        stopped, best = solve(instance, time_limit=0), solve(instance).objective
        if best is not None:
            assert stopped.bound <= best + 1e-9
            assert stopped.status == "unknown" or stopped.objective >= best - 1e-9


def test_the_check_knows_ends_and_gaps():
    instance = from_dict({"problem": "tsp", "costs": GAPPED, "depot": 0, "closed": False})
    good = solve(instance).to_dict()
    for nodes, cause in (([1, 0, 2], "start"), ([0, 2, 1], "no connection"), ([0, 1], "once")):
        with pytest.raises(CheckError, match=cause):
            steinercut.check(instance, good | {"routes": [{"nodes": nodes}]})


GAPPED = [[0, 1, None], [2, 0, 3], [4, None, 0]]


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c\na,0,1,\nb,2,0,3\nc,4,,0\n",
        "Minutes\n\nfrom;X;Y;Z\nX;-;1;inf\nY;2;-;3\nZ;4;N/A;-\n",
        ",x,y,id\nx,,1,\ny,2,,3\nid,4,,\n",
        ",0,1,2\n0,0,1,\n1,2,0,3\n2,4,,0\n",
        ",,A,B,C\n,a,0,1,\n,b,2,0,3\n,c,4,,0\n",
        "0,1,\n2,0,3\n4,,0\n",
        ",1,\n2,,3\n4,,\n",
        json.dumps({"code": "Ok", "durations": GAPPED, "distances": [[0]]}),
    ],
)
def test_matrices_with_gaps(content, file):
    assert read(file(content), problem="tsp").to_dict()["costs"] == GAPPED


def test_a_labelled_matrix_needs_no_option_and_a_cut_off_one_is_refused(file):
    assert solve(read(file(",X,Y\nX,0,1\nY,2,0\n"))).objective == 3
    frame = pd.DataFrame(np.array(GAPPED, dtype=float), list("abc"), list("abc"))
    assert solve(from_graph(frame, depot="b", free_end=True)).routes[0].nodes == ["b", "c", "a"]
    with pytest.raises(InputError, match="line 3: the matrix is not square"):
        read(file(",X,Y\nX,0,1\nY,2\n"))
    with pytest.warns(UserWarning, match="taken as symmetric"):
        assert solve(read(file(",a,b,c\na,0,,\nb,1,0,\nc,2,3,0\n"))).objective == 6


def test_rounding_noise_is_no_asymmetry(file):
    path = file("0,0.30000000000000004,1\n0.3,0,1\n1,1,0\n")
    assert solve(read(path, problem="tsp")).objective == pytest.approx(2.3)
    assert read(path, problem="ring-star").to_dict()["ring_costs"][0][1] == 0.3


def test_a_matrix_as_a_network_keeps_its_directions_and_gaps(file):
    path = file(json.dumps({"problem": "tsp", "costs": GAPPED}))
    assert solve(read(path, problem="stsp", required=[1, 2])).objective == 8
    assert read(path, ignore_direction=True).to_dict()["costs"][2] == [4, 3, 0]


def test_a_node_without_connections_is_named_or_skipped(file):
    sources = [{"name": name, "location": [7, 50 + at]} for at, name in enumerate("ABC")]
    reply = {
        "code": "Ok",
        "distances": [[0, None, 1], [None] * 3, [2, None, 0]],
        "sources": sources,
    }
    path = file(json.dumps(reply))
    assert solve(read(path)).message == "no connections lead both to and from node 1 ('B')"
    result = solve(read(path, skip_unreachable=True, depot="@7,52"))
    assert (result.routes[0].nodes, result.unit, result.skipped[0]["name"]) == ([2, 0, 2], "m", "B")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ({"code": "TooBig", "message": "Too many"}, "OSRM answered 'TooBig': 'Too many'"),
        ({"code": "Ok", "routes": []}, "expected the reply of OSRM's table service"),
        ({"durations": [[0, 1]]}, "line 1: costs is not square"),
        (
            {
                "durations": [[5]],
                "sources": [{"location": [7, 50]}],
                "destinations": [{"location": [8, 50]}],
            },
            "the sources are not the destinations",
        ),
    ],
)
def test_replies_of_osrm_that_are_no_whole_table(reply, cause, file):
    with pytest.raises(InputError, match=cause):
        read(file(json.dumps(reply)))


def test_only_an_atsp_may_be_asymmetric(file):
    with pytest.raises(InputError, match="needs TYPE: ATSP"):
        read(file(samples.ATSP.replace("ATSP", "TSP")))


def test_places_are_a_tour_in_great_circle_metres(file):
    quarter = math.pi / 2 * 6_371_009
    path = file("name,Latitude,Longitude,note\nPole,90,0,cold\nSea,0,0,\nSea,0,90,\n")
    result = solve(read(path, depot="Pole", free_end=True))
    assert (result.objective, result.unit) == (pytest.approx(2 * quarter), "m")
    assert result.stops[0]["columns"] == {"note": "cold"}
    with pytest.raises(InputError, match=r"line 2: .* are they swapped"):
        read(file("lat,lon\n139.7,35.7\n"))


def test_x_and_y_that_look_like_degrees_get_a_warning_and_an_option(file):
    path = file("x,y\n10.0,60.0\n10.0,60.1\n")
    with pytest.warns(UserWarning, match="seems to hold degrees.*--crs EPSG:4326"):
        assert solve(read(path)).objective == pytest.approx(0.2)
    assert solve(read(path, crs=4326)).objective == pytest.approx(22239, abs=1)
    assert solve(read(path, crs="plane")).objective == pytest.approx(0.2)


def test_geo_has_its_latitude_first_and_in_minutes(file, tmp_path):
    text = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n"
    instance = read(file(text + "1 52.30 -13.45\n2 48.00 2.00\n"))
    steinercut.write(instance, solve(instance), tmp_path / "a.geojson")
    line = json.loads((tmp_path / "a.geojson").read_text())["features"][0]["geometry"]
    assert line["coordinates"][0] == pytest.approx([-13.75, 52.5])
    flat = read(file(samples.TSP))
    with pytest.raises(InputError, match="needs longitudes and latitudes"):
        steinercut.write(flat, solve(flat), tmp_path / "a.geojson")

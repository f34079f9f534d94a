"""Campaigns that make a paper's instances, and put their runs beside its tables."""

import csv
import json
import math

import pytest
from cluster import records
from helpers import ROOT, command
from steinercut import InputError, generate, solve
from steinercut.base.run import Run
from steinercut.bench.campaign import Campaign
from steinercut.bench.comparison import Comparison
from steinercut.bench.facts import facts_of
from steinercut.bench.printed import read_printed
from steinercut.bench.process import run_job

PAPERS = ROOT / "benchmarks" / "papers"
POINT_FILES = {"bays29": 29, "eil51": 30, "eil76": 30, "eil101": 30}
POINT_FILES |= dict.fromkeys(["a280", "bier127", "lin105", "tsp225"], 30)
POINT_FILES |= dict.fromkeys(["dfn-bwin", "polska", "nobel-us", "newyork", "geant"], 10)
PRINTED = """
[[table]]
title = "Depots"
where = { method = "m" }
keys = ["variant"]
figures = '''
CO   7  1.50  ?  3  98.0
NO   1     1  1  1     1
all  9  2.50  4  5     -
'''
[table.columns]
Proven = "proven"
Time = "seconds"
Nodes = "nodes of proofs"
Later = { statistic = "tree cuts", families = ["parity", "dead-end"] }
Share = { statistic = "optimum", percent_of = { variant = "CA" } }
[table.our_columns]
Root = "root gap"
"""


@pytest.fixture(scope="module")
def stand_ins(tmp_path_factory):
    """Files with the names of the third-party ones, and instances of our own in them."""
    folder = tmp_path_factory.mktemp("stand-ins")
    made = {name: generate("tsp", nodes=count) for name, count in POINT_FILES.items()}
    for nodes in range(50, 251, 25):
        for thirds in (1, 2):
            made[f"STSP_{nodes}-{thirds}over3"] = generate(nodes=nodes, share=thirds / 3)
    for name, instance in made.items():
        (folder / f"{name}.json").write_text(json.dumps(instance.to_dict()))
    return [str(path) for path in folder.iterdir()]


def instances(name, files, only):
    jobs = Campaign(PAPERS / f"{name}.toml", files).jobs(only)
    return [json.loads(job.instance_json) for job in jobs]


@pytest.mark.parametrize(
    ("name", "only"),
    [
        ("steiner-tsp", ""),
        ("compact", ""),
        ("multi-depot", "nodes(25|50)-"),
        ("location", "nodes(25|50)-"),
        ("ring-star", ""),
        ("ordered-tsplib", "eil101"),
        ("ordered-sndlib", ""),
    ],
)
def test_every_printed_figure_has_runs_in_its_campaign(name, only, stand_ins):
    campaign = Campaign(PAPERS / f"{name}.toml", stand_ins)
    stats = {"root_bound": 1, "root_seconds": 1, "nodes": 1, "cuts": {}, "root_cuts": {}}
    outcome = {"status": "optimal", "objective": 1, "bound": 1, "seconds": 1, "stats": stats}
    runs = [job.description | outcome | {"routes": 1, "open": 1} for job in campaign.jobs(only)]
    for printed in read_printed(campaign.printed):
        rows = Comparison(runs).table(printed, apart=False).rows
        assert len(rows) == len(printed.rows)
        figures = [cell for row in rows for cell in row[len(printed.keys) + 1 :]]
        assert all(cell[0].isdigit() for cell in figures), printed.title


def test_a_campaign_prints_its_runs_beside_the_paper(stand_ins, tmp_path):
    words = ["--only", "bays29-depots3", "--time-limit", 50, "--methods", "two-index", "auto"]
    campaign = PAPERS / "ring-star.toml"
    done = command("bench", campaign, *words, "--instances", *stand_ins, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    published, auto = records(tmp_path / "ring-star.jsonl")
    assert (published["method"], auto["method"], auto["time_limit"]) == ("two-index", "auto", 50)
    assert f"| bays29 | 3 | 1 | {published['objective']:.0f} (8040.9424) |" in done.stdout

    words = ["--printed", PAPERS / "printed" / "ring-star.toml", "--format", "csv"]
    again = command("report", "ring-star.jsonl", *words, cwd=tmp_path)
    row = next(csv.DictReader(again.stdout.splitlines()))
    pairs = published["stats"]["cuts"]["pair"]
    assert (row["Pair"], row["Pair, printed"]) == (str(pairs), "51")


def test_rows_hold_counts_means_and_percentages(file):
    def run(variant, nodes, status, value, seconds):
        cuts = {"cuts": {"parity": 10, "dead-end": 4, "comb": 9}, "root_cuts": {"parity": nodes}}
        known = {"method": "m", "solver": "scip", "seed": 0, "time_limit": 9, "seconds": seconds}
        return known | {
            "recipe": {"variant": variant, "nodes": nodes},
            "instance_hash": f"{variant}{nodes}",
            "status": status,
            "objective": value,
            "stats": {"nodes": 10 * nodes, "root_bound": 0.9 * value, **cuts},
        }

    runs = [run("CA", 1, "optimal", 200, 3), run("CO", 1, "optimal", 150, 2)]
    runs += [run("CA", 2, "optimal", 100, 2), run("CO", 2, "feasible", 400, 9.5)]
    runs += [run("NO", 1, "optimal", 1, 1) | {"method": "another"}]
    (printed,) = read_printed(file(PRINTED, "printed.toml"))
    assert Comparison(runs).table(printed, apart=False).rows == [
        ["CO", 2, "1 (7)", "5.5 (1.50)", "10* (?)", "12.5 (3)", "75* (98.0)", "10"],
        ["all", 4, "3 (9)", "4 (2.50)", "13.33* (4)", "12.5 (5)", "91.67* (-)", "10"],
    ]


def test_depots_are_nested_within_the_sites(stand_ins):
    two, four, seven = instances("multi-depot", stand_ins, "nodes50-thirds3-.*CA")
    sites = instances("location", stand_ins, "nodes50-thirds3")[0]["sites"]
    assert set(two["depots"]) < set(four["depots"]) < set(seven["depots"]) < set(sites)
    assert (len(sites), len(two["required"])) == (10, 50)


def test_ring_stars_add_depots_to_the_points_and_leave_distances_unrounded(stand_ins):
    (data,) = instances("ring-star", stand_ins, "bays29-alpha3-depots4")
    first, second = (place[1:] for place in generate("tsp", nodes=29).to_dict()["coordinates"][:2])
    assert data["depots"] == [29, 30, 31, 32]
    assert data["ring_costs"][0][1] == pytest.approx(3 * math.dist(first, second))
    assert data["assignment_costs"][0][1] == pytest.approx(7 * math.dist(first, second))


def test_the_facts_of_a_network():
    edges = [["a", "b", 1], ["b", "c", 1], ["c", "d", 1], ["a", "d", 9], ["d", "e", 1]]
    data = {"problem": "stsp", "edges": edges, "depot": "a", "required": ["b", "d"]}
    assert list(facts_of(data).values()) == [5, 5, 3, 1]
    assert facts_of(data | {"edges": edges[:3]})["customer components"] == 2


def test_cuts_at_the_root_are_counted_apart():
    run = Run()
    run.count_cuts("parity", 2, 0)
    run.count_cuts("parity", 3, 0)
    run.leave_root()
    run.count_cuts("parity", 4, 0)
    run.count_cuts("comb", 1, 0)
    stats = run.stats("two-index")
    assert (stats["root_cuts"], stats["cuts"]) == ({"parity": 5}, {"parity": 9, "comb": 1})


def test_a_relaxation_runs_alone_and_a_location_run_counts_its_open_sites():
    compact = Campaign(PAPERS / "compact.toml")
    compact.use_methods(["scf LP"])
    compact.use_time_limit(60)
    (relaxation,) = map(run_job, compact.jobs("nodes25-thirds3"))
    assert 0 < relaxation["bound"] < solve(generate(nodes=25, share=1)).objective
    location = Campaign(PAPERS / "location.toml")
    (run,) = map(run_job, location.jobs("nodes25-thirds3-max_open2"))
    assert run["open"] == 2


@pytest.mark.parametrize(
    ("recipe", "cause"),
    [
        ('problem = "ringstar"', "did you mean 'ring-star'?"),
        ("nodes = 20", "needs thirds"),
        ("nodes = 20\nthirds = 4", "thirds must be from 1 to 3"),
        ("nodes = 20\nthird = 1", "did you mean 'thirds'?"),
        ('nodes = 20\nthirds = 1\nseed = "x"', "seed cannot be"),
        ('nodes = 20\nthirds = 1\nfile = "net{nodes}"', "give the files of net20 with --instances"),
        ('nodes = 20\nthirds = 1\nfile = "bays29"', "must hold an stsp instance"),
        ('nodes = 20\nthirds = 1\nfile = "STSP_50-1over3"', "has 50 nodes, not 20"),
        ('problem = "ring-star"\ndepots = 3', "needs a file with coordinates"),
        ('problem = "ring-star"\nfile = "bays29"\ndepots = 3\nalpha = "x"', "alpha must be"),
        ('problem = "ordered-tours"\nfile = "geant"\ntours = 2\nmost_terminals = 11', "3 to 10"),
    ],
)
def test_a_bad_recipe_names_file_and_cause(recipe, cause, file, stand_ins):
    with pytest.raises(InputError) as error:
        Campaign(file(f"[[recipe]]\n{recipe}\n", "bad.toml"), stand_ins).jobs()
    assert "bad.toml" in str(error.value) and cause in str(error.value)


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ('"seconds"', '"second"', "did you mean 'seconds'?"),
        ('"dead-end"', '"deadend"', "did you mean 'dead-end'?"),
        ('"tree cuts"', '"nodes"', "no others take any"),
        ("  98.0", "", "has 5 entries, not 6"),
        ('title = "Depots"', "", "'title' is missing"),
        ('["variant"]', "3", "keys cannot be 3"),
        ('"proven"', "3", "expected a table of keys"),
        ("[[table]]", "[[table", "not TOML"),
    ],
)
def test_a_bad_printed_table_names_file_and_cause(good, bad, cause, file):
    with pytest.raises(InputError) as error:
        read_printed(file(PRINTED.replace(good, bad), "bad.toml"))
    assert "bad.toml" in str(error.value) and cause in str(error.value)


def test_a_bad_choice_of_runs_is_refused():
    campaign = Campaign(PAPERS / "location.toml")
    with pytest.raises(InputError, match="no regular expression"):
        campaign.jobs("(")
    with pytest.raises(InputError, match="matches 'nothing'"):
        campaign.jobs("nothing")
    with pytest.raises(InputError, match="must be positive"):
        campaign.use_time_limit(math.nan)

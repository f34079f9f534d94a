import math
import signal
import subprocess
import sys
from collections import Counter

import pytest
from cluster import local_cluster, records, started, wait_until
from helpers import ROOT, command
from steinercut.bench import report
from steinercut.bench.campaign import Campaign
from steinercut.bench.process import run_job
from steinercut.bench.tables import Table

CAMPAIGN = """
methods = ["auto", "two-index"]
seeds = [0, 1]
[[generate]]
nodes = [20, 30]
"""
PEER = """
import os, time
def solve(instance, method, time_limit, seed):
    if method == "crashes":
        os.abort()
    if method == "hangs":
        time.sleep(600)
    if method == "hoards":
        bytearray(2**32)
    if method == "uses-200-mb":
        bytearray(b"x") * (200 * 2**20)
    if method == "raises":
        raise KeyError("oops")
    return {"status": "optimal", "objective": 1, "bound": 1}
"""


def assert_each_run_once(path, count):
    runs = Counter((r["instance"], r["method"], r["seed"], r["status"]) for r in records(path))
    assert list(runs.values()) == [1] * count
    assert {status for *_, status in runs} == {"optimal"}


def test_a_killed_campaign_resumes_with_nothing_lost_or_repeated(file, tmp_path):
    campaign, path = file(CAMPAIGN, "small.toml"), tmp_path / "small.jsonl"
    with started("steinercut", "bench", campaign, cwd=tmp_path):
        wait_until(lambda: len(records(path)) >= 2)
        assert "another campaign" in command("bench", campaign, cwd=tmp_path).stderr
    before = records(path)
    path.write_text(path.read_text() + '{"format": 1, "instan')
    done = command("bench", campaign, "--jobs", 2, "--plot", "profile.svg", cwd=tmp_path)
    assert done.returncode == 0 and "| two-index | 4 | 4 |" in done.stdout
    assert records(path)[: len(before)] == before and len(before) < 8
    assert_each_run_once(path, 8)
    assert {"versions", "hardware", "instance_hash"} < set(before[0])
    assert "<svg" in (tmp_path / "profile.svg").read_text()


def test_failures_are_records_and_disagreements_are_flagged(file, tmp_path):
    file(PEER, "peer.py")
    peers = ["crashes", "hangs", "hoards", "raises", "lies"]
    settings = f"methods = {['auto', *peers]}\ntime_limit = 1\nmemory_limit_mb = 1000\n[peers]\n"
    settings += "".join(f'{name} = "peer.py"\n' for name in peers) + "[[generate]]\nnodes = 9\n"
    done = command("bench", file(settings, "bad.toml"), "--jobs", 2, cwd=tmp_path)
    statuses = {r["method"]: r["status"] for r in records(tmp_path / "bad.jsonl")}
    assert [statuses[name] for name in peers[:4]] == ["crash", "timeout", "out-of-memory", "error"]
    assert done.returncode == 1 and "DISAGREEMENT" in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="memory is recorded on Linux only")
def test_a_record_holds_the_peak_memory_of_its_own_run(file):
    file(PEER, "peer.py")
    settings = 'methods = ["idles", "uses-200-mb"]\n[[generate]]\nnodes = 9\n'
    settings += '[peers]\nidles = "peer.py"\nuses-200-mb = "peer.py"\n'
    jobs = Campaign(file(settings, "memory.toml")).jobs()
    ballast = bytearray(b"x") * (400 * 2**20)
    idle, busy = (run_job(job)["memory_mb"] for job in jobs)
    del ballast
    assert 5 < idle < 150
    assert busy - idle == pytest.approx(200, abs=10)


def test_a_dask_cluster_survives_the_loss_of_a_worker(file, tmp_path):
    campaign = file(CAMPAIGN.replace("[0, 1]", "[0, 1, 2]"), "small.toml")
    path = tmp_path / "small.jsonl"
    with (
        local_cluster(tmp_path, 2) as cluster,
        started("steinercut", "bench", campaign, "--dask", cluster.address, cwd=tmp_path) as bench,
    ):
        wait_until(lambda: len(records(path)) >= 3)
        cluster.workers[0].kill()
        assert len(records(path)) < 12
        assert bench.wait(timeout=180) == 0
    assert_each_run_once(path, 12)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM], ids=["killed", "shut-down"])
def test_a_lost_dask_scheduler_is_an_error_and_the_campaign_resumes(ending, file, tmp_path):
    campaign, path = file(CAMPAIGN, "small.toml"), tmp_path / "small.jsonl"
    with local_cluster(tmp_path, 1) as cluster:
        words = ["steinercut", "bench", campaign, "--dask", cluster.address]
        with started(*words, stderr=subprocess.PIPE, cwd=tmp_path) as bench:
            wait_until(lambda: len(records(path)) >= 2)
            cluster.scheduler.send_signal(ending)
            _, errors = bench.communicate(timeout=180)
    kept = records(path)
    assert bench.returncode == 2 and "Traceback" not in errors, errors
    assert f"error: the Dask scheduler at {cluster.address} was lost" in errors
    assert f"{len(kept)} of 8 runs are kept in small.jsonl" in errors
    assert command("bench", campaign, cwd=tmp_path).returncode == 0
    assert records(path)[: len(kept)] == kept
    assert_each_run_once(path, 8)


def test_a_file_that_is_no_record_file_is_left_alone(file, tmp_path):
    notes = file("my notes", "notes.txt")
    done = command("bench", file(CAMPAIGN, "small.toml"), "--records", notes)
    assert (done.returncode, notes.read_text()) == (2, "my notes")


def test_a_misspelt_key_is_named(file):
    done = command("bench", file("seeds = [0]\nmetods = []\n", "bad.toml"))
    assert "line 2: unknown key 'metods'; did you mean 'methods'?" in done.stderr


def test_means_and_profiles():
    def run(method, seed, seconds, status="optimal"):
        known = {"instance_hash": "h", "solver": "auto", "time_limit": 9.9}
        return known | {"method": method, "seed": seed, "seconds": seconds, "status": status}

    runs = [run("a", 0, 0.9), run("a", 1, 3.9), run("b", 0, 0.3), run("b", 1, 2, "crash")]
    first, second = report.summary(runs, "b").rows
    assert (first[3], second[3], first[-1]) == pytest.approx((1.9, 1.9, 1))
    assert report.ratios_to_fastest(runs) == {"a": [pytest.approx(3), 1], "b": [1, math.inf]}


def test_names_stay_text_in_every_format():
    table = Table("T", ["name"], [["=a|<b>_\\x"]])
    assert r"=a\|\<b\>\_\\x" in table.markdown()
    assert "'=a|" in table.csv()
    assert r"=a\textbar{}\textless{}b\textgreater{}\_\textbackslash{}x" in table.latex()


@pytest.mark.parametrize("path", sorted((ROOT / "benchmarks").glob("*.toml")), ids=lambda p: p.stem)
def test_our_campaigns_are_well_formed(path):
    campaign = Campaign(path)
    assert all((path.parent / peer).exists() for peer in campaign._settings["peers"].values())


@pytest.mark.parametrize(
    ("peer", "method"),
    [
        ("ablation", "no combs"),
        ("start_tour", "start tour"),
        ("cut_trees", "steinercut"),
        ("cut_trees", "networkx"),
    ],
)
def test_the_peers_that_use_our_private_code_still_run(peer, method, file):
    path = ROOT / "benchmarks" / "peers" / f"{peer}.py"
    settings = f'methods = ["{method}"]\ntime_limit = 20\n[peers]\n"{method}" = "{path}"\n'
    (job,) = Campaign(file(f"{settings}[[generate]]\nnodes = 15", "peer.toml")).jobs()
    record = run_job(job)
    assert record.get("objective", 0) > 0, record


@pytest.mark.skipif(sys.platform != "linux", reason="memory is measured on Linux only")
def test_the_reading_benchmark_has_figures_for_each_file():
    command = [sys.executable, ROOT / "benchmarks" / "reading.py", "0.002"]
    rows = subprocess.check_output(command, text=True).splitlines()[2:]
    assert len(rows) == 9 and all(float(row.split("|")[4]) >= 0 for row in rows)
